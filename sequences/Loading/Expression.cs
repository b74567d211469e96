using System.Globalization;
using NCalc;
using Station.Domain;
using Values = System.Collections.Generic.IReadOnlyDictionary<string, Station.Domain.Value>;

namespace Station.Sequences;

/// <summary>
/// An expression over earlier measurements. NCalc parses it. It is evaluated here because NCalc turns text into numbers and
/// compares NaN as false, and either could let a bad value through: here a value of the wrong type is an error.
/// </summary>
internal sealed class Expression
{
    // Each operator deepens the tree, and the tree is walked by recursion.
    private const int MaxDepth = 500;

    private static readonly Dictionary<string, (int? Arguments, Func<double[], double> Apply)> Functions = new(
        StringComparer.OrdinalIgnoreCase)
    {
        ["abs"] = (1, x => Math.Abs(x[0])),
        ["sqrt"] = (1, x => Math.Sqrt(x[0])),
        ["exp"] = (1, x => Math.Exp(x[0])),
        ["ln"] = (1, x => Math.Log(x[0])),
        ["log10"] = (1, x => Math.Log10(x[0])),
        ["floor"] = (1, x => Math.Floor(x[0])),
        ["ceiling"] = (1, x => Math.Ceiling(x[0])),
        ["round"] = (2, x => Math.Round(x[0], (int)Math.Clamp(x[1], 0, 15), MidpointRounding.AwayFromZero)),
        ["pow"] = (2, x => Math.Pow(x[0], x[1])),
        ["min"] = (null, x => x.Aggregate(Math.Min)),
        ["max"] = (null, x => x.Aggregate(Math.Max)),
        ["mean"] = (null, x => x.Average()),
        ["cct"] = (2, x => ColourTemperature.Of(new(x[0], x[1])).Kelvin),
        ["duv"] = (2, x => ColourTemperature.Of(new(x[0], x[1])).Duv),
    };

    private readonly string text;
    private readonly IReadOnlyCollection<string> known;
    private readonly Func<Values, Value> evaluate;

    /// <param name="known">The names of the measurements that come before it.</param>
    /// <exception cref="BadInputException">It is malformed, or uses a name that is not known.</exception>
    public Expression(string text, IReadOnlyCollection<string> known)
    {
        Formula.CheckSize(text, "expression");
        (this.text, this.known) = (text, known);
        var parsed = new NCalc.Expression(text, CultureInfo.InvariantCulture) { Options = ExpressionOptions.NoCache };
        evaluate = parsed.HasErrors()
            ? throw new BadInputException($"'{text}' is not an expression. {parsed.Error!.GetBaseException().Message}")
            : Compile(parsed.LogicalExpression!, depth: 0);
    }

    /// <exception cref="StationFaultException">A measurement has no usable value, or is of the wrong type.</exception>
    public Value Evaluate(Values values) => evaluate(values);

    /// <inheritdoc cref="Evaluate"/>
    public bool IsTrue(Values values) => Truth(Evaluate(values));

    private Func<Values, Value> Compile(LogicalExpression node, int depth)
    {
        Func<Values, Value> Part(LogicalExpression part) => depth < MaxDepth
            ? Compile(part, depth + 1)
            : throw new BadInputException($"the expression chains more than {MaxDepth} operators.");

        return node switch
        {
            ValueExpression { Value: string or char } literal => Constant(literal.Value.ToString()),
            ValueExpression { Value: bool literal } => Constant(literal),
            ValueExpression { Value: int or long or double or decimal } literal =>
                Constant(Convert.ToDouble(literal.Value, CultureInfo.InvariantCulture)),
            Identifier { Name: var name } => Measurement(name),
            UnaryExpression unary => Unary(unary.Type, Part(unary.Expression)),
            BinaryExpression binary => Binary(binary.Type, Part(binary.LeftExpression), Part(binary.RightExpression)),
            TernaryExpression choice => Choice(Part(choice.LeftExpression), Part(choice.MiddleExpression), Part(choice.RightExpression)),
            Function call => Call(call.Identifier.Name, [.. call.Parameters.Select(Part)]),
            _ => throw new BadInputException($"'{text}' holds a list, date or time. Write numbers with a decimal point, as in 3.3."),
        };
    }

    private static Func<Values, Value> Constant(Value value) => _ => value;

    private Func<Values, Value> Measurement(string name) => known.Contains(name)
        ? values => values.TryGetValue(name, out var value) ? value : throw Fault($"'{name}' has no usable value in this run")
        : throw new BadInputException($"no earlier step measures '{name}'. {Spelling.Suggest(name, known)}");

    private Func<Values, Value> Unary(UnaryExpressionType type, Func<Values, Value> a) => type switch
    {
        UnaryExpressionType.Not => v => !Truth(a(v)),
        UnaryExpressionType.Negate => v => -Number(a(v)),
        UnaryExpressionType.Positive => v => Number(a(v)),
        _ => throw Unsupported(),
    };

    private Func<Values, Value> Binary(BinaryExpressionType type, Func<Values, Value> a, Func<Values, Value> b) => type switch
    {
        BinaryExpressionType.Plus => v => Number(a(v)) + Number(b(v)),
        BinaryExpressionType.Minus => v => Number(a(v)) - Number(b(v)),
        BinaryExpressionType.Times => v => Number(a(v)) * Number(b(v)),
        BinaryExpressionType.Div => v => Number(a(v)) / Number(b(v)),
        BinaryExpressionType.Modulo => v => Number(a(v)) % Number(b(v)),
        BinaryExpressionType.Exponentiation => v => Math.Pow(Number(a(v)), Number(b(v))),
        BinaryExpressionType.Lesser => v => Number(a(v)) < Number(b(v)),
        BinaryExpressionType.LesserOrEqual => v => Number(a(v)) <= Number(b(v)),
        BinaryExpressionType.Greater => v => Number(a(v)) > Number(b(v)),
        BinaryExpressionType.GreaterOrEqual => v => Number(a(v)) >= Number(b(v)),
        BinaryExpressionType.Equal => v => Same(a(v), b(v)),
        BinaryExpressionType.NotEqual => v => !Same(a(v), b(v)),
        BinaryExpressionType.And => v => Truth(a(v)) && Truth(b(v)),
        BinaryExpressionType.Or => v => Truth(a(v)) || Truth(b(v)),
        _ => throw Unsupported(),
    };

    private Func<Values, Value> Choice(Func<Values, Value> test, Func<Values, Value> then, Func<Values, Value> otherwise) =>
        v => Truth(test(v)) ? then(v) : otherwise(v);

    private Func<Values, Value> Call(string name, Func<Values, Value>[] arguments)
    {
        if (name.Equals("if", StringComparison.OrdinalIgnoreCase) && arguments is [var test, var then, var otherwise])
        {
            return Choice(test, then, otherwise);
        }

        return !Functions.TryGetValue(name, out var function)
            ? throw new BadInputException($"unknown function '{name}'. {Spelling.Suggest(name, Functions.Keys)}")
            : arguments.Length != (function.Arguments ?? Math.Max(arguments.Length, 1))
                ? throw new BadInputException($"'{name}' takes {function.Arguments ?? 1} value(s), and is given {arguments.Length}.")
                : v => function.Apply([.. arguments.Select(argument => Number(argument(v)))]);
    }

    private bool Same(Value a, Value b) => (a, b) switch
    {
        ({ Text: not null }, { Text: not null }) or ({ Boolean: not null }, { Boolean: not null }) => a == b,
        _ => Number(a) == Number(b),
    };

    private double Number(Value value) =>
        value is { Number: { } number, IsUsable: true } ? number : throw Fault($"'{value}' is not a finite number");

    private bool Truth(Value value) => value.Boolean ?? throw Fault($"'{value}' is not true or false");

    private StationFaultException Fault(string cause) => new($"{cause}, in '{text}'.");

    private BadInputException Unsupported() =>
        new($"'{text}' uses an operator other than + - * / % ** < <= > >= == != and or not. For a power, write ** and not ^.");
}
