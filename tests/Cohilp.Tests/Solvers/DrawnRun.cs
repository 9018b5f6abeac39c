using Cohilp.Auto;
using Cohilp.Exact.BranchAndBound.Parameters;

namespace Cohilp.Tests;

/// <summary>A drawn market with the options of one run, each drawn by itself.</summary>
internal sealed class DrawnRun
{
    public static readonly string[] AllOptions =
    [
        "a start",
        "plans",
        "a loose gap",
        "rule costs",
        "regret",
        "a certificate",
        "regions",
        "auto",
        "bnb",
        "enumerate",
    ];

    private readonly bool _hasRegions;

    public DrawnRun(int seed)
    {
        var random = RandomInstances.Seeded(seed + 22_000_000);

        // Regions are made of blocks of eight customers.
        _hasRegions = seed % 4 == 3;
        Market = DrawnMarkets.Draw(seed, mostCustomers: _hasRegions ? 30 : 8);
        Ranked = DrawnMarkets.Ranked(Market);

        // A tree that starts from the optimum sets aside the most, so that start is drawn often.
        var start = Ranked.Length == 0 ? null : random.Pick(null, null, Ranked[0], random.Pick(Ranked));
        Options = new SolveOptions
        {
            Start = start?.Plan,
            Gap = random.Pick(1e-6, 1e-6, 0.05, 0.3),
            Threads = 1,

            // A run takes milliseconds. The limit turns one that never ends into a failure that names its seed.
            TimeLimit = TimeSpan.FromSeconds(20),
        };
        Inquiry = new Inquiry
        {
            Plans = random.Pick<int?>(null, null, null, 2, 4, 30),
            RuleCosts = random.Next(4) == 0,
            Regret = random.Next(4) == 0 ? 2 : null,
        };
        Parameters = random.Pick(Trees.Usual, Trees.SetsFirst, Trees.MatrixFreeFirst) with { MostEnumerationWork = 0 };
        Parameters = _hasRegions ? Trees.RegionsFirst(Parameters, steps: seed % 20) : Parameters;
        var tree = new BranchAndBoundSolver { Parameters = Parameters };
        Solver = random.Pick<ISolver>(new AutoSolver(), tree, tree, tree, new EnumerationSolver());
        Certifies = random.Next(2) == 0 && Solver is not EnumerationSolver && Certified.Covers(Market);
    }

    public Instance Market { get; }

    /// <summary>Every allowed plan by brute force, the best first.</summary>
    public PlainModel.Optimum[] Ranked { get; }

    public SolveOptions Options { get; }

    public Inquiry Inquiry { get; }

    public TreeParameters Parameters { get; }

    public ISolver Solver { get; }

    public bool Certifies { get; }

    /// <summary>The market's features, and the run's options.</summary>
    public IEnumerable<string> Features
    {
        get
        {
            (string Name, bool IsUsed)[] options =
            [
                ("a start", Options.Start is not null),
                ("plans", Inquiry.Plans is not null),
                ("a loose gap", Options.Gap > 1e-6),
                ("rule costs", Inquiry.RuleCosts),
                ("regret", Inquiry.Regret is not null),
                ("a certificate", Certifies),
                ("regions", _hasRegions),
                (Solver.Name, true),
            ];
            return options
                .Where(option => option.IsUsed)
                .Select(option => option.Name)
                .Concat(DrawnMarkets.FeaturesOf(Market));
        }
    }
}
