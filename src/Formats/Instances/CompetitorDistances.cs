using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Formats.Instances;

/// <summary>The setting that makes the competitor's stores nearer or farther, as the logit benchmarks' alpha does.</summary>
internal static class CompetitorDistances
{
    public const string Key = "competitorDistanceFactor";

    /// <summary>Null for any other setting.</summary>
    public static InstanceParts? Change(InstanceParts parts, Setting setting)
    {
        if (Spelling.Key(setting.Key) != Spelling.Key(Key))
        {
            return null;
        }

        if (parts.Distances is not { Metric: Metric.Matrix, Router: null } given)
        {
            throw setting.Fault("this needs a table of distances; cohilp distances writes one");
        }

        var factor = setting.Number() is > 0 and var number ? number : throw setting.Fault("it must be above 0");
        var scaled = Distances.Matrix(
            given.ToSites.Select(row => row.AsEnumerable()),
            given.ToCompetitors.Select(row => row.Select(distance => distance * factor)),
            given.IsGeographic
        );
        return parts with { Distances = given.Unit is { } unit ? scaled.WithUnit(unit) : scaled };
    }
}
