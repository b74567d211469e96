using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Station.Tests.Input;

/// <summary>Finds, in compiled code, the interpolation and sorting that follow the computer's culture. No analyzer does.</summary>
internal static class CultureUse
{
    // Not DateOnly, which is always given the format O.
    private static readonly Type[] LocallySpelt =
        [typeof(double), typeof(float), typeof(decimal), typeof(DateTime), typeof(DateTimeOffset), typeof(TimeOnly)];

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    public static bool IsIn(MethodBase method)
    {
        // Interpolations nest, so this has an entry for each that is open: whether it was given a culture.
        var open = new Stack<bool>();
        foreach (var called in Calls(method))
        {
            var (parameters, types) = (called.GetParameters(), called.IsGenericMethod ? called.GetGenericArguments() : []);
            var isSpelt = types is [var type] && LocallySpelt.Contains(Nullable.GetUnderlyingType(type) ?? type);
            switch (called.Name)
            {
                case ".ctor" when called.DeclaringType == typeof(DefaultInterpolatedStringHandler):
                    open.Push(parameters.Length > 2);
                    break;
                case "ToStringAndClear":
                case "Create" when called.DeclaringType == typeof(string):
                    open.TryPop(out _);
                    break;
                case "AppendFormatted" when isSpelt && !(open.TryPeek(out var hasCulture) && hasCulture):
                case "Join" or "Concat" when isSpelt && called.DeclaringType == typeof(string):
                case "Order" when types is [var item] && item == typeof(string) && parameters.Length == 1:
                case "OrderBy" or "ThenBy" or "OrderByDescending"
                    when types is [_, var key] && key == typeof(string) && parameters.Length == 2:
                    return true;
            }
        }

        return false;
    }

    private static IEnumerable<MethodBase> Calls(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < body.Length;)
        {
            var code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            if (code.OperandType == OperandType.InlineMethod)
            {
                yield return method.Module.ResolveMethod(
                    BitConverter.ToInt32(body, at), method.DeclaringType!.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null);
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(body, at),
                _ => 4,
            };
        }
    }
}
