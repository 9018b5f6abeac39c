using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>
/// Every customer's multipliers and mixture of sets, side by side in single precision, for the steps between two pricings. A
/// step raises the multiplier of an item that is used more than it is open, and then shifts the mixture toward the sets that
/// earn the most after the foreseen multipliers. One for each thread.
/// </summary>
internal sealed class MultiplierTable(int columns, SetParameters parameters)
{
    private const int Width = 16;

    // The share of an empty place in the list of sets, which never gets any weight.
    private const float Worthless = -1e6f;

    private readonly float[] _open = new float[columns];
    private readonly float[] _revenue = new float[columns];

    private Extent[] _extents = [];
    private int _items;
    private int _sets;
    private int _steps;

    // By item. Each customer's start at a whole vector.
    private int[] _slot = [];
    private float[] _multiplier = [];
    private float[] _multiplierSum = [];
    private float[] _multiplierStep = [];
    private float[] _use = [];
    private float[] _gathered = [];

    // By set.
    private ItemSet[] _members = [];
    private float[] _share = [];
    private float[] _weight = [];
    private float[] _multipliers = [];

    public long Work { get; private set; }

    public void Load(CustomerSubproblem[] customers, FractionalPlan plan)
    {
        Lay(customers);
        Array.Clear(plan.Weight, 0, plan.Count);
        for (var b = 0; b < customers.Length; b++)
        {
            var extent = _extents[b];
            var items = customers[b].Items;
            var balance = parameters.Balance * extent.Weighs;
            for (var n = 1; n < items.Length; n++)
            {
                _slot[extent.Item + n] = items[n].Slot;
                _multiplier[extent.Item + n] = (float)items[n].Multiplier;
                _multiplierStep[extent.Item + n] = items[n].IsOpen ? 0 : parameters.DualStep / balance;
                plan.Weight[items[n].Slot] += extent.Demand / balance;
            }

            var sets = customers[b].Sets;
            for (var n = 0; n < sets.Length; n++)
            {
                _members[extent.Set + n] = sets[n].Members;
                _share[extent.Set + n] = (float)sets[n].Share;
                _weight[extent.Set + n] = (float)sets[n].Weight;
                Use(_use.AsSpan(extent.Item), sets[n].Members, (float)sets[n].Weight, extent.Weighs);
            }
        }
    }

    /// <summary>Writes back the last multipliers and weights, and the mean multipliers, which swing less.</summary>
    public void Unload(CustomerSubproblem[] customers)
    {
        for (var b = 0; b < customers.Length; b++)
        {
            var extent = _extents[b];
            var items = customers[b].Items;
            for (var n = 1; n < items.Length; n++)
            {
                items[n].Multiplier = _multiplier[extent.Item + n];
                items[n].MeanMultiplier = _multiplierSum[extent.Item + n] / Math.Max(1, _steps);
            }

            var sets = customers[b].Sets;
            for (var n = 0; n < sets.Length; n++)
            {
                sets[n].Weight = _weight[extent.Set + n];
            }
        }
    }

    public void Step(FractionalPlan plan)
    {
        for (var slot = 0; slot < plan.Count; slot++)
        {
            _open[slot] = (float)plan.Open[slot];
            _revenue[slot] = 0;
        }

        // In passes, so that what one writes singly has reached memory before the next reads it as vectors.
        GatherOpen();
        MoveMultipliers();
        foreach (ref readonly var extent in _extents.AsSpan())
        {
            SumMultipliers(extent);
        }

        foreach (ref var extent in _extents.AsSpan())
        {
            MoveMixture(ref extent);
        }

        for (var slot = 0; slot < plan.Count; slot++)
        {
            plan.Revenue[slot] = _revenue[slot];
        }

        _steps++;
        Work += (_items + _sets) / 2;
    }

    private static Span<Floats> Vectors(float[] values, int start, int count) =>
        MemoryMarshal.Cast<float, Floats>(values.AsSpan(start, Padded(count)));

    private static int Padded(int count) => (count + Width - 1) & -Width;

    private static void Reserve<T>(ref T[] array, int count, T blank)
    {
        array = array.Length < count ? new T[count * 5 / 4] : array;
        array.AsSpan(0, count).Fill(blank);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Use(Span<float> use, ItemSet members, float weight, int weighs)
    {
        use[members[0]] += weight;
        use[members[1]] += weight;
        use[members[2]] += weight;
        if (weighs > 3)
        {
            use[members[3]] += weight;
            use[members[4]] += weight;
        }

        if (weighs > 5)
        {
            use[members[5]] += weight;
            use[members[6]] += weight;
            use[members[7]] += weight;
        }
    }

    private void Lay(CustomerSubproblem[] customers)
    {
        _extents = _extents.Length == customers.Length ? _extents : new Extent[customers.Length];
        _items = 0;
        _sets = 0;
        _steps = 0;
        for (var b = 0; b < customers.Length; b++)
        {
            var offers = customers[b].Offers;
            _extents[b] = new Extent(
                _items,
                customers[b].Items.Length,
                _sets,
                customers[b].Sets.Length,
                offers.Weighs,
                (float)offers.Demand
            );
            _items += Padded(_extents[b].Items);
            _sets += Padded(_extents[b].Sets);
        }

        Reserve(ref _slot, _items, 0);
        Reserve(ref _multiplier, _items, 0);
        Reserve(ref _multiplierSum, _items, 0);
        Reserve(ref _multiplierStep, _items, 0);
        Reserve(ref _use, _items, 0);
        Reserve(ref _gathered, _items, 0);
        Reserve(ref _members, _sets, default);
        Reserve(ref _share, _sets, Worthless);
        Reserve(ref _weight, _sets, 0);
        Reserve(ref _multipliers, _sets, 0);
    }

    private void GatherOpen()
    {
        var open = _open;
        foreach (ref readonly var extent in _extents.AsSpan())
        {
            var slots = _slot.AsSpan(extent.Item, extent.Items);
            var gathered = _gathered.AsSpan(extent.Item, slots.Length);
            for (var n = 1; n < slots.Length; n++)
            {
                gathered[n] = open[slots[n]];
            }
        }
    }

    // Leaves the foreseen multipliers where the columns' values were gathered.
    private void MoveMultipliers()
    {
        var multipliers = Vectors(_multiplier, 0, _items);
        var sums = Vectors(_multiplierSum, 0, _items);
        var steps = Vectors(_multiplierStep, 0, _items);
        var uses = Vectors(_use, 0, _items);
        var gathered = Vectors(_gathered, 0, _items);
        for (var v = 0; v < multipliers.Length; v++)
        {
            var multiplier = Vector512.MaxNative(multipliers[v] + steps[v] * (uses[v] - gathered[v]), Floats.Zero);
            gathered[v] = multiplier + multiplier - multipliers[v];
            multipliers[v] = multiplier;
            sums[v] += multiplier;
            uses[v] = Floats.Zero;
        }
    }

    private void SumMultipliers(in Extent extent)
    {
        var slots = _slot.AsSpan(extent.Item, extent.Items);
        var own = _multiplier.AsSpan(extent.Item, slots.Length);
        var revenue = _revenue;
        var demand = extent.Demand;
        for (var n = 1; n < slots.Length; n++)
        {
            revenue[slots[n]] += demand * own[n];
        }

        var foreseen = _gathered.AsSpan(extent.Item, extent.Items);
        var weighs = extent.Weighs;
        var members = _members.AsSpan(extent.Set, extent.Sets);
        var multipliers = _multipliers.AsSpan(extent.Set, members.Length);
        for (var n = 0; n < members.Length; n++)
        {
            var set = members[n];
            var sum = foreseen[set[0]] + foreseen[set[1]] + foreseen[set[2]];
            sum += weighs > 3 ? foreseen[set[3]] + foreseen[set[4]] : 0;
            sum += weighs > 5 ? foreseen[set[5]] + foreseen[set[6]] + foreseen[set[7]] : 0;
            multipliers[n] = sum;
        }
    }

    private void MoveMixture(ref Extent extent)
    {
        var weights = Vectors(_weight, extent.Set, extent.Sets);
        var shares = Vectors(_share, extent.Set, extent.Sets);
        var multipliers = Vectors(_multipliers, extent.Set, extent.Sets);
        for (var v = 0; v < weights.Length; v++)
        {
            weights[v] += (shares[v] - multipliers[v]) * parameters.Balance;
        }

        extent.Threshold = Threshold(weights, extent.Threshold);
        var use = _use.AsSpan(extent.Item, extent.Items);
        for (var v = 0; v < weights.Length; v++)
        {
            weights[v] = Vector512.MaxNative(weights[v] - Vector512.Create(extent.Threshold), Floats.Zero);
            foreach (
                var lane in new SetLanes(Vector512.GreaterThan(weights[v], Floats.Zero).ExtractMostSignificantBits())
            )
            {
                var set = extent.Set + v * Width + lane;
                Use(use, _members[set], _weight[set], extent.Weighs);
            }
        }
    }

    // What to take off every weight so that they total at most 1, by Newton's method from its last value.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Threshold(ReadOnlySpan<Floats> weights, float threshold)
    {
        var before = -1;
        for (var pass = 0; pass < 20; pass++)
        {
            var sum = Floats.Zero;
            var above = 0;
            foreach (var weight in weights)
            {
                var isAbove = Vector512.GreaterThan(weight, Vector512.Create(threshold));
                sum += weight & isAbove;
                above += BitOperations.PopCount(isAbove.ExtractMostSignificantBits());
            }

            if (above == before)
            {
                break;
            }

            before = above;
            threshold = above > 0 ? float.MaxNative(0, (Vector512.Sum(sum) - 1) / above) : 0;
        }

        return threshold;
    }

    /// <summary>Where one customer's items and sets start, and how many it has.</summary>
    private record struct Extent(int Item, int Items, int Set, int Sets, int Weighs, float Demand)
    {
        public float Threshold { get; set; }
    }
}
