namespace Station.Reports;

/// <summary>The mean and sample standard deviation of some values.</summary>
/// <param name="Mean">Null with no values.</param>
/// <param name="Sigma">Null with fewer than two.</param>
internal readonly record struct Spread(int Count, double? Mean, double? Sigma)
{
    /// <summary>Works on distances from the first value, so that a large offset costs no digits and equal values give exactly 0.</summary>
    public static Spread Of(IReadOnlyList<double> values)
    {
        if (values is not [var origin, ..])
        {
            return default;
        }

        var shift = values.Average(value => value - origin);
        var squares = values.Sum(value => Math.Pow(value - origin - shift, 2));
        return new(values.Count, origin + shift, values.Count > 1 ? Math.Sqrt(squares / (values.Count - 1)) : null);
    }
}
