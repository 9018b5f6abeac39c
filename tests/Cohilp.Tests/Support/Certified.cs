using System.IO.Compression;
using Cohilp.Checker;

namespace Cohilp.Tests;

/// <summary>Makes certificates in memory, takes them apart, and checks them.</summary>
internal static class Certified
{
    private static readonly byte[] Mark = [.. "cohilp-certificate\n"u8];

    public static (SolveResult Result, byte[] Certificate) Solve(Instance instance, SolveOptions? options = null)
    {
        using var file = new MemoryStream();
        var result = new BranchAndBoundSolver { Parameters = Trees.ForSize(instance) }.Solve(
            instance,
            (options ?? new SolveOptions { Threads = 1 }) with
            {
                Certificate = file,
            }
        );
        return (result, file.ToArray());
    }

    public static Verification Verify(Instance instance, byte[] certificate) =>
        CertificateChecker.Verify(instance, new MemoryStream(certificate));

    public static bool Covers(Instance instance) => CertificateChecker.FindUncovered(instance) is null;

    public static byte[] Unpacked(byte[] certificate)
    {
        using var packed = new BrotliStream(
            new MemoryStream(certificate[(Mark.Length + 1)..^Mark.Length]),
            CompressionMode.Decompress
        );
        using var body = new MemoryStream();
        packed.CopyTo(body);
        return body.ToArray();
    }

    public static byte[] Packed(byte[] body)
    {
        using var packed = new MemoryStream();
        using (var packing = new BrotliStream(packed, CompressionLevel.Fastest))
        {
            packing.Write(body);
        }

        return [.. Mark, 1, .. packed.ToArray(), .. Mark];
    }

    /// <summary>A tiny market of one of the kinds that the other tests know, half of them over wide scales.</summary>
    public static Instance Market(int seed)
    {
        var instance = (seed % 4) switch
        {
            0 => RandomInstances.Tiny(seed),
            1 => MixedInstances.Tiny(seed),
            2 => new Instance(RuledInstances.Tiny(seed / 4).Parts with { MaxLoss = null }),
            _ => PlainReplies.Tiny(seed / 4 * 2),
        };
        return seed % 8 >= 4 && seed % 4 != 2 ? instance.Widened(seed) : instance;
    }

    public static double? Optimum(Instance instance) =>
        instance.Reaction is null ? PlainModel.BruteForce(instance) : PlainReplies.BruteForce(instance);

    /// <summary>How far a profit by the plain reading may be off, which is most where it takes one latitude from another.</summary>
    public static double RoundingOf(Instance instance, double profit) =>
        (instance.Distances.IsGeographic ? 1e-11 : 1e-13) * instance.Customers.Sum(customer => customer.Demand.Sum())
        + 1e-13 * Math.Abs(profit);

    /// <summary>All that the checker has claimed is true, by the plain reading of the model.</summary>
    public static void IsTrue(Instance instance, Verification found, double? optimum, object context)
    {
        if (optimum is { } best)
        {
            Check.AtLeast(best - RoundingOf(instance, best), found.Bound, context);
        }

        if (found.Plan is not { } plan)
        {
            return;
        }

        var numbers = instance.Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        PlainModel.Store[] stores =
        [
            .. plan.Facilities.Select(store => new PlainModel.Store(
                numbers[store.Site],
                store.Level,
                store.Attractiveness!.Value
            )
            {
                Way = Way.Of(instance, store),
            }),
        ];
        var levels = new int[instance.Sites.Length];
        Array.ForEach(stores, store => levels[store.Site] = store.Level);
        var ways = new Way[levels.Length];
        Array.ForEach(stores, store => ways[store.Site] = store.Way);
        Assert.True(PlainModel.MeetsCounts(instance, levels, ways), $"{context}: the plan breaks a rule");
        var profit = PlainReplies.Profit(
            instance.Reaction is null ? [instance] : PlainReplies.Markets(instance),
            stores
        );
        Check.AtMost(profit + RoundingOf(instance, profit), found.Profit, context);
        Check.AtMost(
            optimum + RoundingOf(instance, profit) + 1e-8 * Math.Max(1, Math.Abs(profit)),
            found.Profit,
            context
        );
    }
}
