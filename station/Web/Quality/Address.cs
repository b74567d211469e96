using Microsoft.AspNetCore.Http;
using Station.Db;
using Station.Domain;
using Station.Reports;

namespace Station.Web;

/// <summary>The terms in a page's address, and the addresses that lead on from it. A term left empty is not set.</summary>
internal sealed class Address(IReadOnlyDictionary<string, string> terms)
{
    private const int UsualDays = 30;

    private static readonly string[] Carried = [.. Terms.Filters, "shifts"];

    public static IReadOnlyList<Topic> Pages { get; } =
        [Topic.Overview, Topic.Yield, Topic.Failures, Topic.Capability, Topic.Tester, Topic.WhatIf, Topic.Recall];

    public bool HasFilters => Terms.Filters.Any(name => this[name] is not null && name != "zone");

    /// <summary>Without the terms that belong to one question.</summary>
    public Address Filters => new(terms.Where(term => Carried.Contains(term.Key)).ToDictionary());

    public string? this[string name] => terms.GetValueOrDefault(name) is [_, ..] text ? text : null;

    public static Address Of(HttpRequest request) => new(request.Query.ToDictionary(term => term.Key, term => term.Value[0] ?? ""));

    public static string PathOf(Topic topic) => topic == Topic.Overview ? "/quality" : $"/quality/{topic.Name()}";

    /// <summary>A serial that a path would change goes in the query.</summary>
    public static string OfUnit(string serial) => serial.AsSpan().ContainsAny("/\\%") || serial.Trim('.') is ""
        ? $"/units?serial={Uri.EscapeDataString(serial)}"
        : $"/units/{Uri.EscapeDataString(serial)}";

    /// <summary>The server decodes every escape in a path but that of the slash.</summary>
    public static string SerialIn(string path) => path.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    public Inquiry Ask(Records records, QualitySetup setup) =>
        new(records, new(name => this[name]) { UsualShifts = () => setup.Shifts }) { LoadSequence = setup.LoadProposal };

    public Address With(params IEnumerable<(string Name, string? Value)> changes) =>
        new(changes.Select(change => KeyValuePair.Create(change.Name, change.Value ?? "")).UnionBy(terms, term => term.Key).ToDictionary());

    public Address Without(params string[] names) => new(terms.Where(term => !names.Contains(term.Key)).ToDictionary());

    /// <summary>An address with no filter, and no <c>from</c> left empty on purpose, means the last month of work.</summary>
    public async Task<Address> OrLastMonthAsync(Records records)
    {
        if (HasFilters || terms.ContainsKey("from") || await records.LatestAsync() is not { } latest)
        {
            return this;
        }

        var last = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(latest, Terms.ZoneNamed(this["zone"])).DateTime);
        return With(("from", Wording.Day(last.AddDays(1 - UsualDays))), ("to", Wording.Day(last)));
    }

    /// <summary>This page's terms at another path.</summary>
    public string At(string path) =>
        path + QueryString.Create(terms.Where(term => term.Value is not "" || term.Key == "from").OrderBy(term => term.Key)!);

    public string To(Link link) => link.Topic switch
    {
        Topic.Unit => OfUnit(link.Terms[0].Value!),
        Topic.Certificate or Topic.Trace or Topic.Kept => new Address(new Dictionary<string, string>()).With(link.Terms)
            .At($"/unit-files/{link.Topic.Name()}"),
        _ => Filters.With(link.Terms).At(PathOf(link.Topic)),
    };
}
