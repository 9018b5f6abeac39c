using Cohilp.Model.Support;

namespace Cohilp.Model.Geometry;

/// <summary>
/// Customers in blocks of eight neighbours, one to a vector lane. Neighbours have much the same nearby sites,
/// so a block can skip a far site as a whole.
/// </summary>
public sealed class CustomerBlocks
{
    private const int Landmarks = 8;
    private readonly int[] _order;

    internal CustomerBlocks(Instance instance)
    {
        _order = [.. Enumerable.Range(0, instance.Customers.Length)];
        Count = Simd.Vectors(_order.Length);
        Split(_order, Axes(instance), new double[_order.Length]);
    }

    public int Count { get; }

    /// <summary>The last block is filled up with its last customer.</summary>
    public int Customer(int block, int lane) => _order[Math.Min(block * Simd.Width + lane, _order.Length - 1)];

    internal bool IsPadding(int block, int lane) => block * Simd.Width + lane >= _order.Length;

    /// <summary>
    /// The largest part of the splitting, of at most so many blocks, that holds a block. Its customers lie together.
    /// </summary>
    public (int First, int End) RunAround(int block, int mostBlocks)
    {
        var first = 0;
        var end = Count;
        while (end - first > mostBlocks)
        {
            var middle = first + (end - first) / 2;
            (first, end) = block < middle ? (first, middle) : (middle, end);
        }

        return (first, end);
    }

    public Lanes[] Gather(Func<int, double> ofCustomer)
    {
        var blocks = new Lanes[Count];
        var values = blocks.AsDoubles();
        for (var slot = 0; slot < values.Length; slot++)
        {
            values[slot] = ofCustomer(_order[Math.Min(slot, _order.Length - 1)]);
        }

        return blocks;
    }

    // A matrix has no coordinates to trust, so distances to a few sites stand in for them.
    private static double[][] Axes(Instance instance)
    {
        var matrix = instance.Distances.Metric == Metric.Matrix;
        var axes = new double[matrix ? Math.Min(Landmarks, instance.Sites.Length) : 2][];
        for (var axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = new double[instance.Customers.Length];
            for (var j = 0; j < instance.Customers.Length; j++)
            {
                var place = instance.Customers[j].Location.GetValueOrDefault();
                axes[axis][j] =
                    matrix
                        ? Math.Min(
                            instance.Distances.ToSites[j][axis * instance.Distances.ToSites[j].Length / axes.Length],
                            Limits.Magnitude
                        )
                    : axis == 0 ? place.X
                    : place.Y;
            }
        }

        return axes;
    }

    private static void Split(Span<int> customers, double[][] axes, double[] keys)
    {
        if (customers.Length <= Simd.Width || axes.Length == 0)
        {
            return;
        }

        var widest = axes[0];
        var width = -1.0;
        foreach (var axis in axes)
        {
            var low = double.MaxValue;
            var high = double.MinValue;
            foreach (var j in customers)
            {
                low = Math.Min(low, axis[j]);
                high = Math.Max(high, axis[j]);
            }

            if (high - low > width)
            {
                widest = axis;
                width = high - low;
            }
        }

        for (var n = 0; n < customers.Length; n++)
        {
            keys[n] = widest[customers[n]];
        }

        keys.AsSpan(0, customers.Length).Sort(customers);
        var half = Simd.Vectors(customers.Length) / 2 * Simd.Width;
        Split(customers[..half], axes, keys);
        Split(customers[half..], axes, keys);
    }
}
