using System.Text.RegularExpressions;
using Station.Domain;
using Station.Executive;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>The four sockets of the demo's history, and the versions of its sequence. The sockets take turns on one clock.</summary>
internal sealed partial class DemoBench(Family family, TesterOptions options, Action<string> complain) : IAsyncDisposable
{
    public static readonly string[] Sockets = ["A", "B", "C", "D"];

    private readonly Dictionary<string, Tester> testers = [];
    private string? board;

    /// <summary>Flashing is most of a simulated run's cost, so the first version takes the firmware that units arrive with.</summary>
    public static string FirstVersion(string example) => FlashSteps().Replace(WithBoard(example), "");

    /// <summary>New firmware, and a tighter limit.</summary>
    public static string SecondVersion(string example) =>
        WithBoard(example).Replace("\nversion: 1", "\nversion: 2").Replace("min: 12", "min: 15");

    /// <summary>Something for what-if to judge.</summary>
    public static string Proposal(string example) =>
        FirstVersion(example).Replace("\nversion: 1", "\nversion: 3").Replace("max: 60, warn_max: 50", "max: 50");

    /// <summary>For a gauge study, whose runs must stay out of yield.</summary>
    public static Func<string, string> WithReferenceUnits(IEnumerable<string> serials) => example =>
        $$"""
        {{FirstVersion(example)}}
        rules:
          reference:
            serial: [{{string.Join(", ", serials)}}]
            limits: { efficacy: { min: 14 } }
        """;

    /// <summary>Gives every socket this version of the example product.</summary>
    /// <returns>The example's own text.</returns>
    public async Task<string> FitAsync(Func<string, string> version)
    {
        await DisposeAsync();
        using var product = new ScratchFolder();
        Example.Write(family, product.Path);
        var path = Path.Combine(product.Path, Example.SequenceName);
        var example = (await File.ReadAllTextAsync(path)).ReplaceLineEndings("\n");
        await File.WriteAllTextAsync(path, version(example));
        await File.WriteAllTextAsync(
            Path.Combine(product.Path, StationFile.UsualName),
            $"station: EOL-1\nsockets:\n{string.Concat(Sockets.Select(socket => $"  {socket}: {{}}\n"))}");
        foreach (var socket in Sockets)
        {
            testers[socket] = await Tester.OpenAsync(Setup.Load(path, stationFile: null, socket), options, Hear);
        }

        return example;
    }

    /// <param name="ledBoard">The serial that the operator scans from the unit's LED board.</param>
    public Task<RunRecord> TestAsync(string socket, Unit unit, string ledBoard, IReadOnlyCollection<Fault> faults, StopSignal stop)
    {
        board = ledBoard;
        return testers[socket].TestAsync(unit, faults, stop);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var tester in testers.Values)
        {
            await tester.DisposeAsync();
        }

        testers.Clear();
    }

    [GeneratedRegex(@"^  - do: (firmware|splash)\.flash\n(    .*\n)+", RegexOptions.Multiline)]
    private static partial Regex FlashSteps();

    private static string WithBoard(string example) => example.Replace(
        "\nsetup:\n", "\nsetup:\n  - { name: led_board, do: prompt, with: { message: Scan the LED board, component: led_board } }\n");

    private void Hear(SocketEvent news)
    {
        switch (news)
        {
            case Announced announced:
                complain(announced.Message);
                break;

            // A refused label would be asked for again without end.
            case OperatorAsked { Prompt.Complaint: { } complaint } asked:
                asked.Answer.TrySetException(new StationFaultException(complaint));
                break;
            case OperatorAsked asked:
                asked.Answer.TrySetResult(board);
                break;
        }
    }
}
