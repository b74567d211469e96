using System.Collections.Immutable;

namespace Station.Sequences;

/// <summary>One imagined file: the answers that a reader gets to its questions.</summary>
/// <param name="isFull">Whether every key is there, and every other question gets its first answer. Otherwise each gets its last.</param>
/// <param name="exceptions">The questions that are answered otherwise.</param>
internal sealed class Trial(bool isFull, ImmutableDictionary<string, string> exceptions)
{
    private readonly List<(bool IsFull, string Question, string Answer)> notTaken = [];

    public static IEnumerable<Trial> Extremes => [new(isFull: true, []), new(isFull: false, [])];

    /// <summary>The answers that the questions so far could have had instead.</summary>
    public IReadOnlyList<(bool IsFull, string Question, string Answer)> NotTaken => notTaken;

    public string Answer(string question, IReadOnlyList<string> answers)
    {
        if (exceptions.TryGetValue(question, out var exception) && answers.Contains(exception))
        {
            return exception;
        }

        var usual = isFull ? answers[0] : answers[^1];
        notTaken.AddRange(answers.Where(answer => answer != usual).Select(answer => (isFull, question, answer)));
        return usual;
    }

    public Trial With(string question, string answer) => new(isFull, exceptions.SetItem(question, answer));
}
