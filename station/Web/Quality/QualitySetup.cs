using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>What the quality pages need from the station file and from sequence files, which this project cannot read.</summary>
/// <param name="Proposals">The names of the sequences that what-if may be asked about.</param>
/// <param name="LoadProposal">Takes one of those names, and refuses any other: a request never names a file.</param>
internal sealed record QualitySetup(Shifts Shifts, Func<IReadOnlyList<string>> Proposals, Func<string, Sequence> LoadProposal);
