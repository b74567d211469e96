using System.Diagnostics;
using System.Text.RegularExpressions;
using CsCheck;
using Xunit.Abstractions;

namespace Station.Tests.Input;

/// <summary>Feeds a parser seeded inputs. Each must give a result or a refusal in Station's own words: never a crash or a hang.</summary>
internal sealed partial class Fuzz(ITestOutputHelper output)
{
    // Only so that a hang ends the test.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>The exceptions that are refusals.</summary>
    public Type[] Refusals { get; init; } = [typeof(BadInputException)];

    /// <param name="slice">How many inputs the test command tries.</param>
    /// <param name="parse">Returns false, or throws, to refuse.</param>
    public Task CheckAsync<T>(string parser, int slice, Gen<T> inputs, Func<T, bool> parse) =>
        CheckAsync(parser, slice, inputs, input => Task.FromResult(parse(input)));

    /// <inheritdoc cref="CheckAsync{T}(string, int, Gen{T}, Func{T, bool})"/>
    public async Task CheckAsync<T>(string parser, int slice, Gen<T> inputs, Func<T, Task<bool>> parse)
    {
        // CsCheck's own seed fixes only the first case, so every case is drawn from one seeded generator.
        var (random, count, taken) = (new PCG(stream: 1, (ulong)Soak.Seed), Soak.Count ?? slice, 0);
        Dictionary<string, string> faults = [];
        for (var number = 0; number < count; number++)
        {
            var input = inputs.Generate(random, null, out _);
            try
            {
                taken += await Task.Run(() => parse(input)).WaitAsync(Patience) ? 1 : 0;
            }
            catch (TimeoutException)
            {
                Assert.Fail($"{parser} hangs on input {number}:\n{Show(input)}");
            }
            catch (Exception exception)
            {
                // One example is kept for each place that throws: the shortest.
                var place = $"{exception.GetType()} {new StackTrace(exception).GetFrames().FirstOrDefault(IsOurs)?.GetMethod()}";
                if (!IsRefusal(exception) && $"{Show(input)}\n{exception}" is var example
                    && example.Length < (faults.GetValueOrDefault(place)?.Length ?? int.MaxValue))
                {
                    faults[place] = example;
                }
            }
        }

        output.WriteLine($"{parser}: {count} inputs, {taken} taken, {count - taken} refused, {faults.Count} kinds of fault");
        Assert.True(faults.Count == 0, $"{parser}, seed {Soak.Seed}:\n\n{string.Join("\n\n", faults.Values)}");
        Assert.True(taken > 0 && taken < count, $"{parser} took {taken} of {count} inputs, so they try only one of its ways.");
    }

    private static bool IsOurs(StackFrame frame) => frame.GetMethod()?.DeclaringType?.Namespace?.Split('.')[0] == "Station";

    private static string Show(object input) => input is byte[] bytes ? Convert.ToHexString(bytes) : $"{input}";

    private bool IsRefusal(Exception exception) =>
        Array.Exists(Refusals, type => type.IsInstanceOfType(exception)) && !RuntimesWords().IsMatch(exception.Message);

    [GeneratedRegex(@"^\s*$|Object reference|Index was|correct format|\(Parameter '|Sequence contains|too large or too small|overflow\.")]
    private static partial Regex RuntimesWords();
}
