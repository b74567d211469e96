using System.Globalization;
using System.Text.RegularExpressions;
using NCalc;
using Station.Domain;
using Station.Executive;
using Values = System.Collections.Generic.IReadOnlyDictionary<string, Station.Domain.Value>;

namespace Station.Sequences;

/// <summary>
/// An expression over earlier measurements. NCalc parses it. It is evaluated here because NCalc turns text into numbers and
/// compares NaN as false, and either could let a bad value through: here a value of the wrong type is an error. Where
/// the types are known beforehand, it is refused when the sequence loads.
/// </summary>
internal sealed partial class Expression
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
    private readonly Func<string, ValueKind> kindOf;
    private readonly Func<Values, Value> evaluate;

    /// <param name="kindOf">Of a measurement that comes before it. Throws <see cref="BadInputException"/> for any other name.</param>
    /// <param name="wanted">The kind of value that it must give.</param>
    /// <exception cref="BadInputException">It is malformed, mixes kinds of value, or uses a name that is not known.</exception>
    public Expression(string text, Func<string, ValueKind> kindOf, ValueKind wanted = ValueKind.Any)
    {
        Formula.CheckSize(text, "expression", "''", "\"\"", "[]", "{}");
        (this.text, this.kindOf) = (text, kindOf);
        var parsed = new NCalc.Expression(text, CultureInfo.InvariantCulture) { Options = ExpressionOptions.NoCache };
        var term = parsed.HasErrors()
            ? throw new BadInputException($"'{text}' is not an expression. {Cause(text, parsed.Error!)}")
            : Compile(parsed.LogicalExpression!, depth: 0);
        (Kind, evaluate) = (term.Kind, As(wanted, term));
    }

    public ValueKind Kind { get; }

    /// <exception cref="StationFaultException">A measurement has no usable value, or is of the wrong type.</exception>
    public Value Evaluate(Values values) => evaluate(values);

    /// <inheritdoc cref="Evaluate"/>
    public bool IsTrue(Values values) => Truth(Evaluate(values));

    private static string Cause(string text, Exception error) => error.GetBaseException() switch
    {
        ArgumentException => "It has an escape that is not a character.",
        var cause when DecimalComma().IsMatch(text) => $"{cause.Message}. For a decimal comma, write a decimal point, as in 3.3.",
        var cause => cause.Message,
    };

    private static string Described(ValueKind kind) =>
        kind switch { ValueKind.Number => "a number", ValueKind.Text => "text", _ => "true or false" };

    private static Term Constant(ValueKind kind, Value value) => new(kind, _ => value);

    private Term Compile(LogicalExpression node, int depth)
    {
        Term Part(LogicalExpression part) => depth < MaxDepth
            ? Compile(part, depth + 1)
            : throw new BadInputException($"the expression chains more than {MaxDepth} operators.");

        return node switch
        {
            ValueExpression { Value: string or char } literal => Constant(ValueKind.Text, literal.Value.ToString()),
            ValueExpression { Value: bool literal } => Constant(ValueKind.Boolean, literal),
            ValueExpression { Value: int or long or double or decimal } literal =>
                Constant(ValueKind.Number, Convert.ToDouble(literal.Value, CultureInfo.InvariantCulture)),
            Identifier { Name: var name } => Measurement(name),
            UnaryExpression unary => Unary(unary.Type, Part(unary.Expression)),
            BinaryExpression binary => Binary(binary.Type, Part(binary.LeftExpression), Part(binary.RightExpression)),
            TernaryExpression choice => Choice(Part(choice.LeftExpression), Part(choice.MiddleExpression), Part(choice.RightExpression)),
            Function call => Call(call.Identifier.Name, [.. call.Parameters.Select(Part)]),
            _ => throw new BadInputException($"'{text}' holds a list, date or time. Write numbers with a decimal point, as in 3.3."),
        };
    }

    private Func<Values, Value> As(ValueKind wanted, Term term) =>
        wanted == ValueKind.Any || term.Kind == ValueKind.Any || term.Kind == wanted
            ? term.Evaluate
            : throw new BadInputException($"'{text}' has {Described(term.Kind)} where {Described(wanted)} is needed."
                + (wanted == ValueKind.Boolean ? " Compare it with something, as in x > 0." : ""));

    private Term Measurement(string name) => new(
        kindOf(name), values => values.TryGetValue(name, out var value) ? value : throw Fault($"'{name}' has no usable value in this run"));

    private Term Unary(UnaryExpressionType type, Term a) => type switch
    {
        UnaryExpressionType.Not when As(ValueKind.Boolean, a) is var x => new(ValueKind.Boolean, v => !Truth(x(v))),
        UnaryExpressionType.Negate => Arithmetic(x => -x[0], a),
        UnaryExpressionType.Positive => Arithmetic(x => x[0], a),
        _ => throw Unsupported(),
    };

    private Term Binary(BinaryExpressionType type, Term a, Term b) => type switch
    {
        BinaryExpressionType.Plus => Arithmetic(x => x[0] + x[1], a, b),
        BinaryExpressionType.Minus => Arithmetic(x => x[0] - x[1], a, b),
        BinaryExpressionType.Times => Arithmetic(x => x[0] * x[1], a, b),
        BinaryExpressionType.Div => Arithmetic(x => x[0] / x[1], a, b),
        BinaryExpressionType.Modulo => Arithmetic(x => x[0] % x[1], a, b),
        BinaryExpressionType.Exponentiation => Arithmetic(x => Math.Pow(x[0], x[1]), a, b),
        BinaryExpressionType.Lesser => Comparison((x, y) => x < y, a, b),
        BinaryExpressionType.LesserOrEqual => Comparison((x, y) => x <= y, a, b),
        BinaryExpressionType.Greater => Comparison((x, y) => x > y, a, b),
        BinaryExpressionType.GreaterOrEqual => Comparison((x, y) => x >= y, a, b),
        BinaryExpressionType.Equal => Equality(a, b),
        BinaryExpressionType.NotEqual => Unary(UnaryExpressionType.Not, Equality(a, b)),
        BinaryExpressionType.And or BinaryExpressionType.Or when (As(ValueKind.Boolean, a), As(ValueKind.Boolean, b)) is var (x, y) =>
            new(ValueKind.Boolean, v => type == BinaryExpressionType.And ? Truth(x(v)) && Truth(y(v)) : Truth(x(v)) || Truth(y(v))),
        _ => throw Unsupported(),
    };

    private Term Arithmetic(Func<double[], double> apply, params Term[] terms)
    {
        var operands = Array.ConvertAll(terms, term => As(ValueKind.Number, term));
        return new(ValueKind.Number, v => apply(Array.ConvertAll(operands, operand => Number(operand(v)))));
    }

    private Term Comparison(Func<double, double, bool> holds, Term a, Term b)
    {
        var (x, y) = (As(ValueKind.Number, a), As(ValueKind.Number, b));
        return new(ValueKind.Boolean, v => holds(Number(x(v)), Number(y(v))));
    }

    private Term Equality(Term a, Term b)
    {
        var other = As(a.Kind, b);
        return new(ValueKind.Boolean, v => (a.Evaluate(v), other(v)) switch
        {
            ({ Text: { } x }, { Text: { } y }) => x == y,
            ({ Boolean: { } x }, { Boolean: { } y }) => x == y,
            var (x, y) => Number(x) == Number(y),
        });
    }

    private Term Choice(Term test, Term then, Term otherwise)
    {
        var holds = As(ValueKind.Boolean, test);
        return new(then.Kind == otherwise.Kind ? then.Kind : ValueKind.Any, v => (Truth(holds(v)) ? then : otherwise).Evaluate(v));
    }

    private Term Call(string name, Term[] arguments)
    {
        if (name.Equals("if", StringComparison.OrdinalIgnoreCase) && arguments is [var test, var then, var otherwise])
        {
            return Choice(test, then, otherwise);
        }

        return !Functions.TryGetValue(name, out var function)
            ? throw new BadInputException($"unknown function '{name}'. {Spelling.Suggest(name, Functions.Keys)}")
            : arguments.Length != (function.Arguments ?? Math.Max(arguments.Length, 1))
                ? throw new BadInputException($"'{name}' takes {function.Arguments ?? 1} value(s), and is given {arguments.Length}.")
                : Arithmetic(function.Apply, arguments);
    }

    private double Number(Value value) =>
        value is { Number: { } number, IsUsable: true } ? number : throw Fault($"'{value}' is not a finite number");

    private bool Truth(Value value) => value.Boolean ?? throw Fault($"'{value}' is not true or false");

    private StationFaultException Fault(string cause) => new($"{cause}, in '{text}'.");

    private BadInputException Unsupported() =>
        new($"'{text}' uses an operator other than + - * / % ** < <= > >= == != and or not. For a power, write ** and not ^.");

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex DecimalComma();

    /// <summary>A part of the expression, with the kind of value that it gives as far as that is known beforehand.</summary>
    private readonly record struct Term(ValueKind Kind, Func<Values, Value> Evaluate);
}
