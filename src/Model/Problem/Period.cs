namespace Cohilp.Model.Problem;

/// <summary>A run of years in which no store opens but in the first. Every share is the same in all of them.</summary>
internal sealed record Period(int FirstYear, int LastYear)
{
    /// <summary>Those of an instance, in order. Without a horizon there is only year 1.</summary>
    public static Period[] Of(Instance instance)
    {
        var years = instance.Horizon?.Years ?? 1;
        var periods = new List<Period>();
        var firstYear = 1;
        for (var year = 2; year <= years; year++)
        {
            if (year <= instance.Phases.Length || instance.Competitors.Any(rival => rival.Opens == year))
            {
                periods.Add(new Period(firstYear, year - 1));
                firstYear = year;
            }
        }

        return [.. periods, new Period(firstYear, years)];
    }

    /// <summary>How many markets an instance stands for: one for each future and period.</summary>
    public static int Cases(Instance instance) => Math.Max(1, instance.Futures.Length) * Of(instance).Length;

    public bool Has(int year) => year >= FirstYear && year <= LastYear;
}
