using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>The first sites of one block by clearance, with their break-even values by entry and segment.</summary>
/// <param name="Sites">A prefix of one fixed order, so it does not matter which thread grew the list, or when.</param>
/// <param name="Clearances">One more than there are sites: each bounds its site and all later ones.</param>
/// <param name="BreakEven">At entry * segments + segment.</param>
internal sealed record SiteList(int[] Sites, float[] Clearances, Lanes[] BreakEven);

/// <summary>
/// Each block's nearest sites, in lists that grow when a bound needs to look farther. Safe to share between threads.
/// </summary>
internal sealed class NearbySites(Market market, long mostVectors)
{
    private const int ShortestList = 32;
    private const int SampleStride = 16;
    private readonly SiteList?[] _lists = new SiteList?[market.Blocks.Count];

    /// <summary>No list grows past this. What lies beyond is bounded as a whole.</summary>
    public int MostSites { get; } = (int)Math.Min(market.SiteCount, Math.Max(1, mostVectors / market.Demand.Length));

    /// <summary>A list of at least so many sites, or of <see cref="MostSites"/>.</summary>
    public SiteList Of(int block, int count)
    {
        var list = Volatile.Read(ref _lists[block]);
        if (list is null || list.Sites.Length < Math.Min(count, MostSites))
        {
            list = Build(block, Math.Min(MostSites, Math.Max(ShortestList, 2 * count)), list);
            Volatile.Write(ref _lists[block], list);
        }

        return list;
    }

    // A key sorts by clearance, rounded down, and then by site.
    private static long Key(double clearance, int site)
    {
        var bits = BitConverter.SingleToInt32Bits(
            (float)clearance > clearance ? float.BitDecrement((float)clearance) : (float)clearance
        );
        return (long)(bits < 0 ? bits ^ int.MaxValue : bits) << 32 | (uint)site;
    }

    private static float Clearance(long key) =>
        BitConverter.Int32BitsToSingle(key < 0 ? (int)(key >> 32) ^ int.MaxValue : (int)(key >> 32));

    private SiteList Build(int block, int count, SiteList? shorter)
    {
        var keys = SmallestKeys(block, count + 1);
        var list = new SiteList(new int[count], new float[count + 1], new Lanes[count * market.Segments]);
        shorter?.BreakEven.CopyTo(list.BreakEven, 0);
        list.Clearances[count] = count < market.SiteCount ? Clearance(keys[count]) : float.PositiveInfinity;
        for (var entry = 0; entry < count; entry++)
        {
            list.Sites[entry] = (int)keys[entry];
            list.Clearances[entry] = Clearance(keys[entry]);
            if (entry >= (shorter?.Sites.Length ?? 0))
            {
                var distance = market.Sites.Distance(block, list.Sites[entry]);
                for (var segment = 0; segment < market.Segments; segment++)
                {
                    list.BreakEven[entry * market.Segments + segment] = market.Pulls.BreakEven(
                        market.Row(block, segment),
                        distance
                    );
                }
            }
        }

        return list;
    }

    // Sorts only the sites under a threshold, which a sample suggests.
    private List<long> SmallestKeys(int block, int count)
    {
        var buffer = System.Buffers.ArrayPool<Lanes>.Shared.Rent(Simd.Vectors(market.SiteCount));
        market.Sites.ClearancesOfBlock(block, buffer);
        var clearances = buffer.AsDoubles()[..market.SiteCount];
        var sample = new double[clearances.Length / SampleStride];
        for (var n = 0; n < sample.Length; n++)
        {
            sample[n] = clearances[n * SampleStride];
        }

        Array.Sort(sample);
        var keys = new List<long>(2 * count);
        for (var rank = count / SampleStride + 2; keys.Count < Math.Min(count, clearances.Length); rank *= 2)
        {
            // Takes in every site whose clearance rounds to the threshold's key or a lower one.
            var limit =
                rank < sample.Length ? float.BitIncrement(Clearance(Key(sample[rank], 0))) : float.PositiveInfinity;
            keys.Clear();
            for (var site = 0; site < clearances.Length; site++)
            {
                if (clearances[site] < limit || float.IsPositiveInfinity(limit))
                {
                    keys.Add(Key(clearances[site], site));
                }
            }
        }

        System.Buffers.ArrayPool<Lanes>.Shared.Return(buffer);
        keys.Sort();
        return keys;
    }
}
