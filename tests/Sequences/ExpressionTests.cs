using Station.Executive;
using Station.Sequences;

namespace Station.Tests.Sequences;

public sealed class ExpressionTests
{
    private static readonly Dictionary<string, Value> Values = new()
    {
        ["x"] = 0.3127,
        ["y"] = 0.329,
        ["text"] = "5",
        ["lid ok"] = true,
    };

    [Theory]
    [InlineData("7 / 2", 3.5)]
    [InlineData("100000 * 100000", 1e10)]
    [InlineData("1 + 2 * 3 ** 2", 19)]
    [InlineData("Max(1, -x, 2.5) + mean(1, 2)", 4)]
    [InlineData("if([lid ok] and text == '5', 1, 2)", 1)]
    [InlineData("x > 1 ? 1 : round(x, 2)", 0.31)]
    [InlineData("round(cct(x, y), -1)", 6504)] // D65, by the CIE
    [InlineData("round(duv(x, y), 4)", 0.0032)]
    public void Arithmetic_is_in_floating_point(string expression, double result) => Assert.Equal(result, Evaluate(expression).Number);

    [Theory]
    [InlineData("text > 3", "'5' is not a finite number")]
    [InlineData("text == 5", "'5' is not a finite number")]
    [InlineData("sqrt(-1) > 3", "'NaN' is not a finite number")]
    [InlineData("min(1 / 0, 5)", "'Infinity' is not a finite number")]
    [InlineData("not x", "is not true or false")]
    [InlineData("skipped + 1", "'skipped' has no usable value")]
    public void A_value_of_the_wrong_type_is_an_error_and_never_false(string expression, string cause) =>
        Assert.Contains(cause, Assert.Throws<StationFaultException>(() => Evaluate(expression)).Message);

    private static Value Evaluate(string text) => new Expression(text, _ => ValueKind.Any).Evaluate(Values);
}
