using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Instances;

/// <summary>Notices a decay that was meant for other units of distance.</summary>
internal static class ScaleWarnings
{
    private const int Sampled = 15;

    public static string? For(Instance instance)
    {
        if (Distances(instance) is not var (nearest, typical))
        {
            return null;
        }

        var (function, exponent, offset) = instance.Decay;
        var unit = instance.Distances.Unit is { } known ? $" {known}" : "";
        var start = Invariant(
            $"Customers are typically {nearest:G4}{unit} from the nearest site and {typical:G4} from any, so"
        );
        if (instance.Choice.MaxDistance is { } reach && reach < nearest / 10)
        {
            return Invariant(
                $"{start} choice.maxDistance {reach} leaves most of them no site. Is it meant for other units?"
            );
        }

        return function == DecayFunction.Exponential
                ? (
                    exponent * nearest > 30
                        ? Invariant($"{start} decay.exponent {exponent} makes pull vanish almost at once. ")
                            + "Is it meant for other units?"
                        : null
                )
            : offset > 10 * typical
                ? Invariant($"{start} decay.offset {offset} makes distance count for almost nothing. ")
                    + "Is it meant for other units?"
            : offset > 0 && offset < nearest / 200
                ? Invariant(
                    $"{start} decay.offset {offset} has almost no effect. It is in the same units as the distances."
                )
            : null;
    }

    // Medians over a spread of customers, of the distances that are neither zero nor infinite.
    private static (double Nearest, double Typical)? Distances(Instance instance)
    {
        var nearest = new List<double>();
        var typical = new List<double>();
        for (var n = 0; n < Sampled; n++)
        {
            var distances = new List<double>();
            for (var site = 0; site < instance.Sites.Length; site++)
            {
                distances.Add(PairTable.Distance(instance, n * instance.Customers.Length / Sampled, site));
            }

            distances.RemoveAll(distance => distance == 0 || double.IsInfinity(distance));
            if (distances.UpperMedian() is { } median)
            {
                typical.Add(median);
                nearest.Add(distances.Min());
            }
        }

        return (nearest.UpperMedian(), typical.UpperMedian()) is ({ } near, { } any) ? (near, any) : null;
    }
}
