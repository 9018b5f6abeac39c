using Cohilp.Formats.Tables;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Studies;

/// <summary>Sets a value from elsewhere beside what a study's own runs have established for an instance.</summary>
internal static class KnownValues
{
    /// <summary>The reference to use, and what to tell the reader where the two disagree.</summary>
    public static (Reference? Reference, string? Remark) Combine(
        Reference? own,
        SolveResult[] results,
        KnownValue known
    )
    {
        var best = results.Where(result => result.Profit is not null).MaxBy(result => result.Profit);
        var slack = Math.Max(HalfOfLastDigit(known.Profit), Reference.HitWithin * Math.Abs(known.Profit));
        var stated = Invariant($"the {(known.IsOptimum ? "known optimum" : "best known value")} of {known.Profit}");
        if (best?.Profit > known.Profit + slack)
        {
            var beaten = Invariant(
                $"On {known.Instance}, {best.Solver} with seed {best.Seed} earns {best.Profit}, which beats {stated}."
            );
            return (own, known.IsOptimum ? $"{beaten} That cannot be its optimum, so it is not used." : beaten);
        }

        if (own is { Kind: not ReferenceKind.BestKnown } && known.Profit > own.Value + slack)
        {
            var bound = Wording.Amount(own.Value);
            return (
                own,
                $"On {known.Instance}, {stated} is above the bound of {bound} that a run proved, so it is not used."
            );
        }

        // A plan that matches a rounded value has its further digits.
        var value = best?.Profit >= known.Profit - slack ? best.Profit.Value : known.Profit;
        var reference = new Reference(value, known.IsOptimum ? ReferenceKind.Optimum : ReferenceKind.BestKnown);
        var staysOwn = own?.Kind == ReferenceKind.Optimum || (own?.Kind == ReferenceKind.Bound && !known.IsOptimum);
        return (staysOwn ? own : reference with { Scale = own?.Scale ?? reference.Scale }, null);
    }

    // A printed value is rounded: 524.09 stands for anything within 0.005.
    private static double HalfOfLastDigit(double value)
    {
        const int MostDecimals = 15;
        var decimals = Enumerable
            .Range(0, MostDecimals)
            .FirstOrDefault(n => Math.Round(value, n) == value, MostDecimals);
        return Math.Pow(10, -decimals) / 2;
    }
}
