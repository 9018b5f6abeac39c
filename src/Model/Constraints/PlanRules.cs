using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>A column's place in one of the rows.</summary>
public readonly record struct RowEntry(int Row, double Coefficient);

/// <summary>Which layouts are allowed: what each site allows, and all constraints. Safe to share between threads.</summary>
public sealed class PlanRules
{
    private readonly RowEntry[] _entries;
    private readonly int[] _firstEntry;
    private readonly Lazy<int> _mostStores;

    /// <param name="instance">The instance.</param>
    /// <param name="more">Makes constraints beyond the instance's own.</param>
    internal PlanRules(Instance instance, Func<SiteOptions, IEnumerable<PlanConstraint>>? more = null)
        : this(instance, new SiteOptions(instance), more) { }

    private PlanRules(Instance instance, SiteOptions sites, Func<SiteOptions, IEnumerable<PlanConstraint>>? more)
    {
        Instance = instance;
        Sites = sites;
        Counts = new LevelCounts(instance, Sites);
        Budget = new BudgetLimit(instance, Sites);
        Constraints = [.. ConstraintsOf(instance), .. more?.Invoke(Sites) ?? []];
        Budgets = [.. Constraints.OfType<BudgetLimit>()];
        Rows = [.. Constraints.SelectMany(constraint => constraint.Rows)];
        (_entries, _firstEntry) = EntriesByColumn();
        ForcesStores = Array.Exists(Rows, row => row.Least > 0 || !row.IsPacking);
        Nonlinear = Array.FindAll(Constraints, constraint => !constraint.IsLinear);
        _mostStores = new Lazy<int>(CountMostStores);
    }

    internal Instance Instance { get; }

    public SiteOptions Sites { get; }

    public LevelCounts Counts { get; }

    /// <summary>It also says what each store takes, which matters to its best size.</summary>
    internal BudgetLimit Budget { get; }

    /// <summary>Every budget that is given: that of the whole plan, and then those of the phases.</summary>
    internal BudgetLimit[] Budgets { get; }

    public PlanConstraint[] Constraints { get; }

    /// <summary>The constraints that say more than their rows do.</summary>
    public PlanConstraint[] Nonlinear { get; }

    /// <summary>Those of all constraints. The first are the levels' counts, in order.</summary>
    public LinearRow[] Rows { get; }

    /// <summary>Whether some row can force a store into a plan that would do better without it.</summary>
    public bool ForcesStores { get; }

    /// <summary>Whether some row can keep a store out of a plan.</summary>
    internal bool LimitsStores =>
        Rows.Length > Counts.Most.Length || Counts.Most.Any(most => most < Sites.Columns.Sites);

    /// <summary>No allowed plan has more stores than this.</summary>
    public int MostStores => _mostStores.Value;

    public ReadOnlySpan<RowEntry> RowsOf(int column) => _entries.AsSpan(_firstEntry[column].._firstEntry[column + 1]);

    public bool Allows(int site, int level) => Sites.Allows(site, level);

    public bool IsFree(int site) => Sites.IsFree(site);

    public bool IsNew(int site) => Sites.IsNew(site);

    public int[] Today() => Sites.Today();

    public bool Allows(ReadOnlySpan<int> layout)
    {
        for (var site = 0; site < layout.Length; site++)
        {
            if (!Sites.Allows(site, layout[site]))
            {
                return false;
            }
        }

        foreach (var constraint in Constraints)
        {
            if (!constraint.IsKeptBy(layout))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>For a layout that meets the rows.</summary>
    internal bool AllowsBeyondRows(ReadOnlySpan<int> layout)
    {
        foreach (var constraint in Nonlinear)
        {
            if (!constraint.IsKeptBy(layout))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same sites under only some of the constraints, and those that are part of the model.</summary>
    internal PlanRules Only(IReadOnlyCollection<PlanConstraint> kept)
    {
        var parts = Instance.Parts.WithoutConstraints() with { IsDerived = true };
        var plain = new Instance(kept.Contains(Counts) ? parts with { Levels = Instance.Levels } : parts);
        return new PlanRules(plain, Sites, _ => kept.Where(constraint => constraint != Counts));
    }

    /// <summary>Has each constraint fit cuts, by row, to a node. False if no plan of it is allowed.</summary>
    public bool Separate(CutRequest request, Cut?[] cuts)
    {
        var first = 0;
        foreach (var constraint in Constraints)
        {
            if (!constraint.Separate(request, cuts.AsSpan(first, constraint.Rows.Count)))
            {
                return false;
            }

            first += constraint.Rows.Count;
        }

        return true;
    }

    /// <summary>Every layout that the sites and the counts allow.</summary>
    public Domain RootDomain()
    {
        var decisions = new Decision[Sites.Columns.Count];
        for (var number = 0; number < decisions.Length; number++)
        {
            var (site, level) = Sites.Columns[number];
            var ifAllowed = Sites.IsFree(site) ? Decision.Free : Decision.Open;
            decisions[number] = Sites.Allows(site, level) ? ifAllowed : Decision.Closed;
        }

        return new Domain(Sites.Columns, decisions, [.. Counts.Least], [.. Counts.Most]);
    }

    /// <summary>Has each constraint decide what follows, until nothing more does. False if no plan is left.</summary>
    public bool Propagate(Domain domain)
    {
        int before;
        do
        {
            before = domain.Changes;
            foreach (var constraint in Constraints)
            {
                if (!constraint.Propagate(domain))
                {
                    return false;
                }
            }
        } while (domain.Changes > before);
        return true;
    }

    /// <summary>A row's range within a domain, which may have narrowed the counts.</summary>
    public (double Least, double Most) RangeOf(int row, Domain domain) =>
        row < domain.Least.Length ? (domain.Least[row], domain.Most[row]) : (Rows[row].Least, Rows[row].Most);

    private int CountMostStores()
    {
        var usable = Enumerable.Range(0, Sites.Columns.Sites).Count(site => Sites.LevelsOf(site) != 0);

        // A site costs a row nothing unless the row counts all its levels.
        int AllowedBy(LinearRow row)
        {
            double[] cheapest =
            [
                .. row
                    .Columns.Zip(row.Coefficients)
                    .GroupBy(term => term.First.Site, term => term.Second)
                    .Where(site => site.Count() == int.PopCount(Sites.LevelsOf(site.Key)))
                    .Select(site => site.Min()),
            ];
            var spent = 0.0;
            var affordable = cheapest.Order().TakeWhile(coefficient => (spent += coefficient) <= Rounding.Up(row.Most));
            return usable - cheapest.Length + affordable.Count();
        }

        var limiting = Rows.Where(row => row.IsPacking && double.IsFinite(row.Most));
        return limiting.Select(AllowedBy).Append(usable).Append(Counts.Most.Sum()).Min();
    }

    // The one list of the kinds of constraint that need no customers.
    private IEnumerable<PlanConstraint> ConstraintsOf(Instance instance)
    {
        yield return Counts;
        if (instance.MaxNew is { } maxNew)
        {
            yield return new NewStoreLimit(instance, Sites, maxNew);
        }

        if (Budget.IsLimited)
        {
            yield return Budget;
        }

        foreach (var (number, phase) in instance.Phases.Index())
        {
            if (phase.MaxNew is { } most)
            {
                yield return new NewStoreLimit(instance, Sites, most, number + 1);
            }

            if (phase.Budget is not null)
            {
                yield return new BudgetLimit(instance, Sites, number + 1);
            }
        }

        if (instance.MinNew is { } minNew)
        {
            yield return new LeastNewStores(Sites, minNew);
        }

        if (instance.Sites.Any(site => site.Replaces is not null))
        {
            yield return new OneSuccessor(instance, Sites);
        }

        if (instance.MaxClosed is { } maxClosed)
        {
            yield return new ClosureLimit(instance, Sites, maxClosed);
        }

        foreach (var (index, rule) in instance.StoreRules.Index())
        {
            yield return new WeightedCount(Sites, rule, index + 1);
        }

        if (instance.Spacing is { } spacing)
        {
            yield return new SpacingLimit(instance, Sites, spacing);
        }

        if (Sites.Places.Length < instance.Sites.Length)
        {
            yield return new OneBlueprint(instance, Sites);
        }
    }

    private (RowEntry[] Entries, int[] First) EntriesByColumn()
    {
        var first = new int[Sites.Columns.Count + 2];
        foreach (var column in Rows.SelectMany(row => row.Columns))
        {
            first[Sites.Columns.Of(column) + 2]++;
        }

        for (var column = 2; column < first.Length; column++)
        {
            first[column] += first[column - 1];
        }

        var entries = new RowEntry[first[^1]];
        foreach (var (number, row) in Rows.Index())
        {
            for (var n = 0; n < row.Columns.Length; n++)
            {
                entries[first[Sites.Columns.Of(row.Columns[n]) + 1]++] = new RowEntry(number, row.Coefficients[n]);
            }
        }

        return (entries, first);
    }
}
