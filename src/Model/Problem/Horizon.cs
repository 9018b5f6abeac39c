namespace Cohilp.Model;

/// <summary>The years over which a plan is judged. Profit is then a net present value.</summary>
/// <param name="Years">How many. Revenue and running costs fall due at the end of each, and investments at the start.</param>
public sealed record Horizon(int Years)
{
    /// <summary>The yearly rate at which money is discounted, such as 0.08 for 8%.</summary>
    public double DiscountRate { get; init; }

    /// <summary>The yearly rate at which demand grows.</summary>
    public double Growth { get; init; }

    /// <summary>One for each of the first years, in which stores may open. Without any, all open in year 1.</summary>
    public ImmutableArray<Phase> Phases { get; init; } = [];

    /// <summary>What 1 at the end of a year is worth today. The end of year 0 is today.</summary>
    public double Discount(int year) => Math.Pow(1 + DiscountRate, -year);

    /// <summary>What a yearly amount is worth today, if it is 1 in year 1 and grows, and is paid only in a run of years.</summary>
    internal double Annuity(int firstYear, int lastYear, double growth = 0)
    {
        var yearly = (1 + growth) / (1 + DiscountRate);
        var worth = Math.Pow(yearly, firstYear - 1) / (1 + DiscountRate);
        var sum = 0.0;
        for (var year = firstYear; year <= lastYear; year++)
        {
            sum += worth;
            worth *= yearly;
        }

        return sum;
    }
}

/// <summary>The limits on the stores that open in one year.</summary>
public sealed record Phase
{
    /// <summary>The most new stores, or null for no limit. Replacements do not count.</summary>
    public int? MaxNew { get; init; }

    /// <summary>The most investment, or null for no limit. Replacements take from the first phase.</summary>
    public double? Budget { get; init; }
}
