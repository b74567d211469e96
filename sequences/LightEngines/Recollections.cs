using System.Text.Json;
using Station.Domain;
using Station.Links;

namespace Station.Sequences;

/// <summary>
/// What a step takes from earlier runs decides what it sends. So each answer goes into the trace as a comment, and a replay takes
/// it from there, whatever its own data folder holds.
/// </summary>
/// <param name="replay">The unit's link, if that is a recording.</param>
internal sealed class Recollections(Trace? trace, ReplayLink? replay)
{
    /// <returns>In the replay of a trace without the comment, the default, which must mean that nothing is known.</returns>
    public async Task<T?> AskAsync<T>(string name, Func<Task<T?>> ask)
    {
        var head = $"recalled {name} ";
        var answer = replay is null ? await ask() : replay.NextComment(head) is { } json ? Read<T>(head, json) : default;
        trace?.Comment(head + RecordJson.Write(answer));
        return answer;
    }

    private static T? Read<T>(string head, string json)
    {
        try
        {
            return RecordJson.Read<T>(json);
        }
        catch (JsonException damage)
        {
            throw new StationFaultException($"The trace's line '# {head}...' is damaged. Record the run again. {damage.Message}");
        }
    }
}
