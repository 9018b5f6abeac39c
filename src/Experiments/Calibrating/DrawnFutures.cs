using Cohilp.Model;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Draws futures from the error of a fit, so that a plan need not trust its estimates.</summary>
internal static class DrawnFutures
{
    private const double LeastExponent = 0.01;
    private const int Digits = 4;

    /// <summary>The fitted market with its futures, or else why it can have none.</summary>
    public static (Instance? Market, string? Obstacle) For(
        Instance fitted,
        Parameters parameters,
        Estimator estimator,
        FittedParameter[] estimates,
        CalibrationOptions options
    )
    {
        string[] keys = [Parameters.Exponent, Parameters.SizeExponent, Parameters.Outside];
        int[] varied = [.. keys.Select(parameters.IndexOf).Where(k => k >= 0 && estimates[k].StandardError > 0)];
        if (varied.Length == 0 || estimator.Spread is not { } spread)
        {
            return (null, $"futures are drawn from the errors of {string.Join(", ", keys)}, but none of those has one");
        }

        var svd = CreateMatrix.Dense(varied.Length, varied.Length, (n, m) => spread[varied[n], varied[m]]).Svd();
        var root = svd.U * svd.W.PointwiseSqrt();
        var random = new Random(options.Seed);
        var mostExponent = AllowsConvexity(fitted) ? double.PositiveInfinity : 1;
        Future Drawn(Vector<double> error, int number)
        {
            double? ValueOf(string key) =>
                parameters.IndexOf(key) is var k && Array.IndexOf(varied, k) is >= 0 and var n
                    ? parameters.Value(k, estimator.End.Numbers[k] + error[n])
                    : null;
            double? Exponent(string key, double most) =>
                ValueOf(key) is { } value ? Math.Round(Math.Clamp(value, LeastExponent, most), Digits) : null;
            return new Future(Invariant($"draw {number + 1}"))
            {
                DecayExponent = Exponent(Parameters.Exponent, double.PositiveInfinity),
                AttractivenessExponent = Exponent(Parameters.SizeExponent, mostExponent),
                Outside = ValueOf(Parameters.Outside),
            };
        }

        // Each error is also taken the other way, so that even a few futures lie evenly about the estimates.
        var errors = Enumerable
            .Range(0, options.Futures)
            .Select(_ => root * CreateVector.Dense(varied.Length, _ => Normal.Sample(random, 0, 1)))
            .SelectMany(error => new[] { error, -error });
        var market = new Instance(fitted.Parts with { Futures = [.. errors.Take(options.Futures).Select(Drawn)] });
        return (options.Anchor ? WithTodaysSales(market, fitted) : market, null);
    }

    // An exponent above 1 needs every size of ours fixed.
    private static bool AllowsConvexity(Instance market)
    {
        try
        {
            return new Instance(market.Parts with { Choice = market.Choice with { AttractivenessExponent = 2 } })
                is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    // Our sales of today are known, whatever the exponents are. So each future's demand is scaled to give their total.
    private static Instance WithTodaysSales(Instance market, Instance fitted)
    {
        static double Sales(InstanceParts parts) =>
            new WhatIf(new Instance(parts with { Horizon = null })).WithoutUnusedSites().Evaluate().Result.Best?.Revenue
            ?? 0;
        var sales = Sales(fitted.Parts);
        Future Scaled(Future future) =>
            Sales(fitted.Parts with { Futures = [future] }) is > 0 and var own
                ? future with
                {
                    DemandFactor = sales / own,
                }
                : future;
        return new Instance(market.Parts with { Futures = [.. market.Futures.Select(Scaled)] });
    }
}
