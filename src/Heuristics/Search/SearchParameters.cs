using Cohilp.Model.Moves;

namespace Cohilp.Heuristics.Search;

/// <summary>What steers the iterated tabu search.</summary>
internal sealed record SearchParameters
{
    public DescentParameters Descent { get; init; } = new();

    /// <summary>A fixed number, and not that of the cores, so that every machine gives the same result.</summary>
    public int Walkers { get; init; } = 8;

    /// <summary>The rounds without a better plan that end the search. More sites hide more local optima.</summary>
    public (int Least, int Most) Patience { get; init; } = (2, 8);

    public int SitesPerPatience { get; init; } = 150;

    /// <summary>Under the nearest rule a smaller market is proved sooner than a round takes, so a brief search only descends.</summary>
    public int SitesForBriefRound { get; init; } = 750;

    /// <summary>Under other rules proofs take longer, and gain more from a plan that is the best.</summary>
    public int MostBriefPatience { get; init; } = 4;

    /// <summary>Rows that a walker visits in a round: some hundredths of a second, so that leaders soon get followers.</summary>
    public long WorkPerRound { get; init; } = 4_000_000;

    /// <summary>The temperature at the start of a round, as a share of one store's profit. It accepts only slight losses.</summary>
    public double Warmth { get; init; } = 0.01;

    /// <summary>A smaller relative gain does not keep the search going.</summary>
    public double LeastGain { get; init; } = 1e-7;

    /// <summary>A walk perturbs the neighbourhood of each store a few times.</summary>
    public (int Least, int PerStore) Steps { get; init; } = (8, 4);

    /// <summary>Among fewer stores than this, one more or less shifts the best attractiveness far.</summary>
    public int FewStores { get; init; } = 12;

    /// <summary>A market of twice as many customers compares its basins on a sample of this size.</summary>
    public int SampleSize { get; init; } = 3000;

    /// <summary>With fewer sampled customers than this to a store, the sample cannot tell basins apart.</summary>
    public int FaithfulSample { get; init; } = 20;

    /// <summary>A faithful sample's plan needs only polishing, by so many walkers.</summary>
    public int Polishers { get; init; } = 2;

    /// <summary>The reply to a plan is often a good plan itself, and so is the reply to that.</summary>
    public int MostEchoes { get; init; } = 12;

    /// <summary>Against a reply, so many kicks in a row that bring nothing end the search.</summary>
    public int Kicks { get; init; } = 12;

    /// <summary>Descents end when this part of the time limit is left, for the proof of the last one's worst reply.</summary>
    public int TimeLimitPerLastProof { get; init; } = 5;

    /// <summary>A descent would undo a single move at once.</summary>
    public int MovesPerKick { get; init; } = 2;

    /// <summary>The perturbations of one walk.</summary>
    public int StepsFor(int stores) => Steps.Least + Steps.PerStore * stores;
}
