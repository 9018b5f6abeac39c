namespace Cohilp.Model.Problem;

/// <summary>A run of years in which no store opens but in the first. Every share is the same in all of them.</summary>
internal readonly record struct Period(int FirstYear, int LastYear)
{
    /// <summary>Those of an instance, in order. Without a horizon there is only year 1.</summary>
    public static Period[] Of(Instance instance)
    {
        var years = instance.Horizon?.Years ?? 1;
        int[] firsts =
        [
            .. Enumerable
                .Range(1, Math.Max(1, instance.Phases.Length))
                .Union(instance.Competitors.Select(rival => rival.Opens))
                .Where(year => year <= years)
                .Order(),
        ];
        return [.. firsts.Zip(firsts.Skip(1).Append(years + 1), (first, next) => new Period(first, next - 1))];
    }

    /// <summary>How many markets an instance stands for: one for each future and period.</summary>
    public static int Cases(Instance instance) => Math.Max(1, instance.Futures.Length) * Of(instance).Length;

    public bool Has(int year) => year >= FirstYear && year <= LastYear;
}
