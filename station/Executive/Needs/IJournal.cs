using Station.Domain;

namespace Station.Executive;

/// <summary>Where runs are written as they happen. It only ever adds, and it throws when it cannot.</summary>
internal interface IJournal
{
    /// <summary>Opens the record of a run whose steps are all still to come. It is on disk when this returns.</summary>
    Task BeginAsync(RunRecord run);

    Task AddInstrumentsAsync(Guid run, IReadOnlyDictionary<string, string> instruments);

    Task AddComponentsAsync(Guid run, IReadOnlyDictionary<string, string> components);

    /// <summary>Adds one attempt at a step, numbered by its earlier ones. It survives the process being killed.</summary>
    /// <param name="position">The step's place in the run, from 0.</param>
    /// <param name="identity">What the unit said about itself during the attempt.</param>
    Task AddStepAsync(Guid run, int position, StepRecord step, IReadOnlyDictionary<string, string> identity);

    /// <summary>Adds the verdict. The whole record is flushed to disk when this returns.</summary>
    Task EndAsync(RunRecord run);

    /// <summary>Saves a run whose verdict could not be added where it outlives this process. It never throws.</summary>
    /// <returns>A sentence that says where the record now is.</returns>
    string SetAside(RunRecord run);

    /// <summary>The socket's runs whose process left without adding a verdict: each as it was set aside, or else as interrupted.</summary>
    Task<IReadOnlyList<RunRecord>> FindUnclosedAsync(string station, string socket);

    Task LogAsync(StationEvent entry);

    /// <summary>Whether the socket last logged that its unit could not be confirmed off.</summary>
    Task<bool> WasLeftLockedAsync(string station, string socket);
}
