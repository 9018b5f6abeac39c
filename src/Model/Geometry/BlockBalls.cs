using Cohilp.Model.Support;

namespace Cohilp.Model.Geometry;

/// <summary>The customers' coordinates in block order, with a ball around each block.</summary>
internal sealed class BlockBalls
{
    public BlockBalls(Instance instance, CustomerBlocks blocks)
    {
        OnGlobe = instance.Distances.Metric == Metric.GreatCircle;
        Locations = new Point[blocks.Count * Simd.Width];
        for (var slot = 0; slot < Locations.Length; slot++)
        {
            Locations[slot] = instance
                .Customers[blocks.Customer(slot / Simd.Width, slot % Simd.Width)]
                .Location.GetValueOrDefault();
        }

        Customers = PointCloud.Of(Locations, OnGlobe);
        Centres = new PointCloud(blocks.Count);
        Radii = new double[Centres.X.Length];
        Depths = new Lanes[blocks.Count];
        for (var block = 0; block < blocks.Count; block++)
        {
            double Mean(double[] axis) => Vector512.Sum(axis.AsLanes()[block]) / Simd.Width;
            Centres[block] = (Mean(Customers.X), Mean(Customers.Y), Mean(Customers.Z));
            var offsets = Customers.Chords(block, Centres[block]);
            var radius = Simd.Largest(offsets);
            Depths[block] = Simd.All(radius) - offsets;

            // The excess covers the rounding of coordinates on the sphere.
            Radii[block] = radius * (1 + 1e-9) + (OnGlobe ? 1e-9 : 0);
        }
    }

    public bool OnGlobe { get; }

    public Point[] Locations { get; }

    public PointCloud Customers { get; }

    public PointCloud Centres { get; }

    public double[] Radii { get; }

    /// <summary>How far inside its ball each customer lies.</summary>
    public Lanes[] Depths { get; }
}
