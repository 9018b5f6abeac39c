namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>How one charge is split among the regions that can reach its column. The parts add up to 1.</summary>
internal sealed class ChargeSplit
{
    private readonly double[] _velocity;

    /// <param name="count">The number of all regions.</param>
    /// <param name="regions">Those that pay.</param>
    /// <param name="weight">The parts start in proportion to this.</param>
    /// <param name="leastPart">They start at no less, since a step can only multiply them.</param>
    public ChargeSplit(int count, int[] regions, Func<int, double> weight, double leastPart)
    {
        Regions = regions;
        Parts = new double[count];
        Use = new double[count];
        _velocity = new double[count];

        Array.ForEach(regions, region =>
            Parts[region] = weight(region) is > 0 and < double.PositiveInfinity and var value ? value : 0
        );
        var least = Parts.Sum() is > 0 and var total ? leastPart * total : 1;
        Array.ForEach(regions, region => Parts[region] = Math.Max(Parts[region], least));
        Normalise();
    }

    public int[] Regions { get; }

    /// <summary>By region.</summary>
    public double[] Parts { get; }

    /// <summary>By region, how much its plan uses of the column. </summary>
    public double[] Use { get; }

    public int Largest => Array.IndexOf(Parts, Parts.Max());

    /// <summary>The mean use, weighted by the parts.</summary>
    public double Mean => Regions.Sum(region => Parts[region] * Use[region]);

    /// <summary>How far the regions disagree: the variance of their use.</summary>
    public double Disagreement => Regions.Sum(region => Parts[region] * Use[region] * Use[region]) - Mean * Mean;

    /// <summary>Takes a step of mirror descent, with momentum.</summary>
    public void Step(double length, double momentum)
    {
        var mean = Mean;
        foreach (var region in Regions)
        {
            _velocity[region] = momentum * _velocity[region] + Use[region] - mean;
            Parts[region] *= Math.Exp(length * _velocity[region]);
        }

        Normalise();
    }

    private void Normalise()
    {
        var total = Parts.Sum();
        foreach (var region in Regions)
        {
            Parts[region] /= total;
        }
    }
}
