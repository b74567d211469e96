using System.Reflection;
using Microsoft.AspNetCore.Components;

namespace Station.Tests.Extending;

public sealed class PublicSurfaceTests
{
    // Each of these is a promise to teams that have built on it. Add with care, and take nothing away.
    private const string Promised =
        """
        Station.Devices.IThermometer: ReadTemperatureAsync
        Station.Devices.IWhiteField: DarkenAsync ShowWhiteAsync
        Station.Domain.StationFaultException: .ctor
        Station.Domain.UnitFailureException: .ctor
        Station.Extending.CustomDevice: SwitchOffAsync SwitchOnAsync
        Station.Extending.CustomSimulator: Light Receive
        Station.Extending.CustomStep: Measures RunAsync Timeout
        Station.Extending.Quantity: Check Number Text
        Station.Extending.StationProgram: .ctor AddDevice AddStep RunAsync
        Station.Extending.StepContext: Cancellation Earlier Identify IsSimulated Lot Measure Note Report Serial UncutAsync Use WaitAsync
        Station.Extending.StepSettings: Choice File Flag Has Number Refuse Text Time WholeNumber
        Station.Extending.UnitLink: AskAsync DiscardAsync ReadAsync WaitAsync WriteAsync
        """;

    // Razor makes every page public, and they are no promise.
    private static IEnumerable<Type> Public => Project.All.SelectMany(project => project.Assembly.GetExportedTypes())
        .Where(type => !type.IsAssignableTo(typeof(IComponent)) && type.Name != "_Imports");

    [Fact]
    public void Nothing_is_public_but_what_a_team_needs_to_add_a_step_or_a_device() => Assert.Equal(
        Promised.ReplaceLineEndings("\n").Split('\n'),
        Public.Select(type => $"{type}: {string.Join(' ', MembersOf(type))}").Order(StringComparer.Ordinal));

    [Fact]
    public void The_manual_names_all_of_it() => Assert.All(
        Public.SelectMany(type => MembersOf(type).Append(type.Name)).Except([".ctor"]),
        name => Assert.Matches($@"\b{name}\b", Repository.Read("docs/extending.md")));

    private static IEnumerable<string> MembersOf(Type type) =>
        type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
            .Where(member => member is not MethodInfo { IsSpecialName: true })
            .Select(member => member.Name).Distinct().Order(StringComparer.Ordinal);
}
