namespace Cohilp.Exact.BranchAndBound.Parameters;

/// <summary>What steers the Lagrangian decomposition by regions.</summary>
internal sealed record DecompositionParameters
{
    /// <summary>This is about what fitting the shares takes, so a tree that is not done by then is worth the help.</summary>
    public long WorkBefore { get; init; } = 100_000_000;

    /// <summary>Fitting takes longer for a plan of many stores, so the tree also gets this much for each.</summary>
    public long WorkBeforePerStore { get; init; } = 1_000_000;

    /// <summary>With more sites for each store than this, regions take longer with the square of that, and so the tree gets longer too.</summary>
    public double UsualSitesPerStore { get; init; } = 15;

    /// <summary>The tree goes on alone while each doubling of its work leaves less than this share of its gap.</summary>
    public double QuickTree { get; init; } = 0.6;

    /// <summary>The tree gets this many times as much work after each halving of the number of regions.</summary>
    public int Growth { get; init; } = 4;

    /// <summary>The first regions have at least this many new stores each, and are proved in some hundreds of nodes.</summary>
    public double StoresPerRegion { get; init; } = 3;

    /// <summary>More regions than this disagree along too many borders.</summary>
    public int MostRegions { get; init; } = 16;

    /// <summary>The same regions get another turn if they leave less than this share of the free columns.</summary>
    public double ShareLeftToRepeat { get; init; } = 0.6;

    /// <summary>A root is bounded again while that closes this share of its gap.</summary>
    public double PayingAtRoot { get; init; } = 0.03;

    /// <summary>Shares are proved only if they promise to leave less than this share of the root's gap.</summary>
    public double WorthwhileGap { get; init; } = 0.5;

    /// <summary>The factor on Polyak's step. It is halved after <see cref="IdleSteps"/>.</summary>
    public double FirstPace { get; init; } = 0.5;

    /// <summary>The same where the shares start from those of a variant of the market.</summary>
    public double PaceFromEarlier { get; init; } = 0.25;

    /// <summary>The fit ends once the factor is below this.</summary>
    public double LastPace { get; init; } = 0.05;

    /// <summary>The fit ends once it leaves this share of the root's gap. Probing then fixes most columns, and the next fit is quick.</summary>
    public double FittedShareOfRootGap { get; init; } = 0.03;

    /// <summary>A step pays if it leaves less than this share of the lowest gap so far.</summary>
    public double PayingShare { get; init; } = 0.95;

    /// <summary>So many steps in a row that do not pay show that the steps are too long.</summary>
    public int IdleSteps { get; init; } = 8;

    public int MostSteps { get; init; } = 300;

    /// <summary>No step changes a part by much more than this share, however poor the incumbent is.</summary>
    public double LongestStep { get; init; } = 0.05;

    /// <summary>The share of the last direction that a step keeps, which damps the zigzag of subgradients.</summary>
    public double Momentum { get; init; } = 0.7;

    /// <summary>The step of a row's multiplier against that of a share. It moves every store of the row at once.</summary>
    public double RowStep { get; init; } = 0.3;

    /// <summary>Each region that reaches a column starts with at least this part of its charge.</summary>
    public double LeastPart { get; init; } = 1e-4;

    /// <summary>The regions' mean plan is rounded and improved every so many steps.</summary>
    public int StepsPerRounding { get; init; } = 10;

    /// <summary>A region's search looks at about so many sites in a step, beside those that are in use.</summary>
    public int SitesPerStep { get; init; } = 40;

    /// <summary>It looks at so many sites around each change.</summary>
    public int SitesAroundChange { get; init; } = 16;

    /// <summary>Without perturbations it misses plans, and the proof then shows a gap several times the estimate.</summary>
    public int Perturbations { get; init; } = 3;

    /// <summary>It starts from the best of so many earlier plans.</summary>
    public int PooledPlans { get; init; } = 30;

    /// <summary>The shares are fitted at most so often, where the regions' trees find plans that their searches have missed.</summary>
    public int MostFits { get; init; } = 3;

    /// <summary>The regions' bounds together may exceed their best plans by this share of the estimated gap.</summary>
    public double Precision { get; init; } = 0.2;

    /// <summary>For that, the gap counts as at least this share of the root's, since the last digits cost the most.</summary>
    public double LeastShareOfRootGap { get; init; } = 0.05;

    /// <summary>A region's tree does this much work before the next one's.</summary>
    public long WorkPerTurn { get; init; } = 100_000_000;

    /// <summary>The regions' trees have stalled once twice the turns close less than this share of the gap.</summary>
    public double PayingTurns { get; init; } = 0.05;

    /// <summary>They still go on while they could close this share of it, since probing gains little at a wide gap.</summary>
    public double UnprovedShareToGoOn { get; init; } = 0.5;

    /// <summary>Probing a region may take this many times the work of its proof.</summary>
    public int ProbingPerProof { get; init; } = 4;

    /// <summary>It may always take this much.</summary>
    public long LeastProbingWork { get; init; } = 500_000_000;

    /// <summary>A single probe gets this part of that work.</summary>
    public int ProbesPerRegion { get; init; } = 10;
}
