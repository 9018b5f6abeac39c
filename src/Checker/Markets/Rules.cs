namespace Cohilp.Checker.Markets;

/// <summary>A weighted count of a plan's columns, which every allowed plan keeps within a range.</summary>
internal sealed record Row(string Name, (Column Column, double Weight)[] Terms, double Least, double Most)
{
    /// <summary>Whether the count is a whole number, so that less than half beyond a limit is no more than on it.</summary>
    public bool IsWhole { get; init; }
}

/// <summary>A market's rules as rows, in the order in which a certificate gives their multipliers.</summary>
internal sealed class Rules
{
    // The model allows this much beyond a rule's limit, and this share below the spacing.
    private const double Tolerance = 1e-9;

    private readonly Market _market;
    private readonly Instance _instance;
    private readonly ILookup<int, int> _atPlace;
    private readonly List<Row> _rows = [];

    /// <param name="market">The market.</param>
    /// <param name="cliques">Sets of the instance's sites that are said to be all too close to each other.</param>
    /// <exception cref="InputException">Two sites of one are not.</exception>
    public Rules(Market market, IEnumerable<int[]> cliques)
    {
        _market = market;
        _instance = market.Instance;
        _atPlace = Enumerable.Range(0, market.Sites.Length).ToLookup(site => market.Sites[site].Place);
        var byStore = Enumerable
            .Range(0, market.Sites.Length)
            .ToLookup(site => SiteAt(site).Replaces ?? SiteAt(site).Id);
        Successions =
        [
            .. from store in market.Sites.Select(blueprint => blueprint.Site)
            where store.Open is not null && (store.MayClose || byStore[store.Id].Count() > 1)
            select (store, byStore[store.Id].ToArray()),
        ];
        AddCounts();
        AddChanges();
        _rows.AddRange(_instance.StoreRules.Select(RowOf));
        _rows.AddRange(cliques.Select(RowOf));
        AddBlueprints();
    }

    /// <summary>The first are the levels' counts.</summary>
    public IReadOnlyList<Row> Rows => _rows;

    /// <summary>That of the whole plan, if it is given, and then those of the phases.</summary>
    public List<Budget> Budgets { get; } = [];

    /// <summary>The most that the whole plan may invest.</summary>
    public double Budget => Budgets is [{ Year: null } whole, ..] ? whole.Most : double.PositiveInfinity;

    /// <summary>Each store of today that need not stay, with its own site and those of its replacements.</summary>
    public (Site Store, int[] Sites)[] Successions { get; }

    public bool IsBudget(int row) => Budgets.Exists(budget => budget.Row == row);

    /// <summary>Whether two different sites are too close together; null where rounding leaves that open.</summary>
    public bool? Conflict(int site, int other)
    {
        if (_instance.Spacing is not { } spacing || (StandsToday(SiteAt(site)) && StandsToday(SiteAt(other))))
        {
            return false;
        }

        var distance = _market.Ruler.Straight(SiteAt(site).Location, SiteAt(other).Location).Exact;
        var least = spacing * (1 - Tolerance);
        return distance.High < least ? true
            : distance.Low >= least ? false
            : null;
    }

    private static Row Counting(string name, IEnumerable<Column> columns, double? least, double? most) =>
        Weighing(name, columns.Select(column => (column, 1.0)), least, most);

    private static Row Weighing(string name, IEnumerable<(Column Column, double Weight)> all, double? min, double? max)
    {
        (Column Column, double Weight)[] terms = [.. all.Where(term => term.Column.IsAllowed && term.Weight != 0)];
        var least = min - Tolerance ?? double.NegativeInfinity;
        var most = max + Tolerance ?? double.PositiveInfinity;
        return Array.TrueForAll(terms, term => double.IsInteger(term.Weight))
            ? new Row(name, terms, Math.Ceiling(least), Math.Floor(most)) { IsWhole = true }
            : new Row(name, terms, least, most);
    }

    private Site SiteAt(int site) => _market.Sites[site].Site;

    private IEnumerable<Column> ColumnsAt(IEnumerable<int> sites) => sites.SelectMany(site => _market.ColumnsAt(site));

    private bool StandsToday(Site site) =>
        site.Open is not null
        || (
            site.Replaces is not null
            && _instance.Sites.Any(store => store.Id == site.Replaces && store.Location == site.Location)
        );

    private void AddCounts()
    {
        foreach (var (number, level) in _instance.Levels.Index())
        {
            var columns = _market.Columns.Where(column => column.Level == number);
            _rows.Add(Counting($"the counts of level {number + 1}", columns, level.MinOpen, level.MaxOpen));
        }

        var additions = _market.Columns.Where(column => column.IsNew && SiteAt(column.Site).Replaces is null);
        AddLimits(additions, _instance.MaxNew, _instance.Budget, year: null);
        foreach (var (number, phase) in (_instance.Horizon?.Phases ?? []).Index())
        {
            AddLimits(additions.Where(column => column.Opens == number + 1), phase.MaxNew, phase.Budget, number + 1);
        }

        if (_instance.MinNew is { } minNew)
        {
            _rows.Add(Counting("minNew", additions, minNew, null));
        }
    }

    private void AddLimits(IEnumerable<Column> additions, int? maxNew, double? amount, int? year)
    {
        var when = year is null ? "" : $" of year {year}";
        if (maxNew is not null)
        {
            _rows.Add(Counting($"maxNew{when}", additions, null, maxNew));
        }

        if (amount is { } stated)
        {
            var budget = new Budget(_rows.Count, stated, year);
            var terms = _market
                .Columns.Where(column => column.IsAllowed && budget.Covers(column))
                .Select(column => (column, column.FixedInvestment.Low));
            Budgets.Add(budget);
            _rows.Add(new Row($"the budget{when}", [.. terms], double.NegativeInfinity, budget.Most));
        }
    }

    private void AddChanges()
    {
        foreach (var (store, sites) in Successions.Where(succession => succession.Sites.Length > 1))
        {
            _rows.Add(Counting("a store and its replacements", ColumnsAt(sites), store.MayClose ? 0 : 1, 1));
        }

        if (_instance.MaxClosed is { } maxClosed)
        {
            var closable = Array.FindAll(Successions, succession => succession.Store.MayClose);
            var kept = ColumnsAt(closable.SelectMany(succession => succession.Sites));
            _rows.Add(Counting("maxClosed", kept, closable.Length - maxClosed, null));
        }
    }

    private void AddBlueprints()
    {
        foreach (var blueprints in _atPlace.Where(blueprints => blueprints.Count() > 1))
        {
            _rows.Add(Counting("to one store at each site", ColumnsAt(blueprints), null, 1));
        }
    }

    private Row RowOf(StoreRule rule, int index)
    {
        var listed = rule.Sites?.ToHashSet();
        var terms =
            from column in _market.Columns
            let site = SiteAt(column.Site)
            where listed?.Contains(site.Id) != false && rule.Levels?.Contains(column.Level + 1) != false
            where (rule.Group is null || site.Groups.Contains(rule.Group)) && (column.IsNew || !rule.NewOnly)
            select (column, rule.Weights?.GetValueOrDefault(site.Id) ?? 1);
        return Weighing($"rule {index + 1}", terms, rule.Min, rule.Max);
    }

    private Row RowOf(int[] clique) =>
        clique.All(place =>
            clique.All(other => other <= place || Conflict(_atPlace[place].First(), _atPlace[other].First()) == true)
        )
            ? Counting("the spacing", ColumnsAt(clique.Distinct().SelectMany(place => _atPlace[place])), null, 1)
            : throw new InputException("it takes two sites to be closer than the spacing, but they are not");
}
