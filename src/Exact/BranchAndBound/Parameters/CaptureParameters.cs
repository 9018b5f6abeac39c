namespace Cohilp.Exact.BranchAndBound.Parameters;

/// <summary>What steers the bound for the centroid.</summary>
internal sealed record CaptureParameters
{
    /// <summary>New strategies keep arriving, so a node stays longer.</summary>
    public NodeParameters Nodes { get; init; } = new() { PayingProgress = 0.1, SwingingRounds = 2 };

    public int StepsPerRound { get; init; } = 40;

    /// <summary>It looks for new strategies every so many steps.</summary>
    public int StepsPerSearch { get; init; } = 10;

    /// <summary>Each search takes so many descents.</summary>
    public int StartsPerSearch { get; init; } = 3;

    /// <summary>The profit that opens a column in one step, as a share of the demand that a store typically wins.</summary>
    public double PlanInertia { get; init; } = 3;

    /// <summary>How far a demand's multiplier moves for a unit of excess assignment.</summary>
    public double MultiplierStep { get; init; } = 0.1;

    /// <summary>How far a strategy's weight moves for a difference of all demand.</summary>
    public double WeightStep { get; init; } = 0.3;

    /// <summary>A strategy whose mean weight in a round is below this is dropped.</summary>
    public double LeastWeight { get; init; } = 0.002;

    /// <summary>The steps look at a demand's sites only until they are this far open in all.</summary>
    public double MostAssigned { get; init; } = 2;
}
