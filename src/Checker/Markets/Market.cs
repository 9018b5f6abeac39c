using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>An instance as columns, and as the demands that they compete for.</summary>
internal sealed class Market
{
    /// <param name="instance">The instance.</param>
    /// <param name="isMirrored">
    /// Whether it is seen from the competitor's side. Stores at one distance then come in the order of their list.
    /// </param>
    /// <param name="sites">Null for the blueprints of the instance.</param>
    /// <param name="weights">By future, what it counts for; null for its probability.</param>
    public Market(Instance instance, bool isMirrored = false, Blueprint[]? sites = null, double[]? weights = null)
    {
        Weights = weights;
        Instance = instance;
        Sites = sites ?? Blueprint.AllOf(instance);
        IsMirrored = isMirrored;
        Ruler = new Ruler(instance);
        Levels = instance.Levels.Length;
        var levels = Enumerable.Range(0, Levels);
        Columns =
        [
            .. from site in Enumerable.Range(0, Sites.Length)
            from level in levels
            select new Column(instance, Sites[site], site, level),
        ];
        var cases = Case.AllOf(instance, weights);
        Demands =
        [
            .. from customer in Enumerable.Range(0, instance.Customers.Length)
            from when in cases
            from service in levels
            select new Demand(this, customer, when, service),
        ];
        Exponents = [.. Demands.Select(demand => demand.Exponent).Distinct()];
        TotalDemand = Demands.Aggregate<Demand, Interval>(0, (sum, demand) => sum + demand.Worth);
        MostWeighed = Demands.Max(demand => demand.Weighs);
    }

    public Instance Instance { get; }

    public Blueprint[] Sites { get; }

    public bool IsMirrored { get; }

    public Ruler Ruler { get; }

    public int Levels { get; }

    /// <summary>Site by site, and within a site by level.</summary>
    public Column[] Columns { get; }

    /// <summary>Customer by customer, then by case, and then by service.</summary>
    public Demand[] Demands { get; }

    public Interval TotalDemand { get; }

    /// <summary>The most stores of ours that any customer weighs.</summary>
    public int MostWeighed { get; }

    /// <summary>Whether every plan's profit is a whole number: all amounts are whole, and each demand is won whole or not at all.</summary>
    public bool HasWholeProfits =>
        !Instance.HasOutlook
        && Array.TrueForAll(Demands, demand => demand.Worth.IsWhole && demand.GivesAllOrNothing)
        && Instance.Sites.All(site => double.IsInteger(site.ClosingCost))
        && Columns
            .Where(column => column.IsAllowed)
            .All(column =>
                column.Least == column.Most
                && column.FixedCost.IsWhole
                && (column.UnitCost == 0 || (double.IsInteger(column.UnitCost) && double.IsInteger(column.Least)))
            );

    /// <summary>The different attractiveness exponents that its demands have.</summary>
    public double[] Exponents { get; }

    /// <summary>Null where the futures count by their probabilities.</summary>
    public double[]? Weights { get; }

    /// <summary>Whether a plan earns only its profit in the worst future. That is no more than in any mixture of them.</summary>
    public static bool TakesWorstFuture(Instance instance) =>
        instance is { Objective: PlanObjective.Worst, Futures.IsEmpty: false };

    /// <summary>The market if one future is certain.</summary>
    public Market InFuture(int future) =>
        new(Instance, sites: Sites, weights: [.. Instance.Futures.Select((_, other) => other == future ? 1.0 : 0)]);

    public ArraySegment<Demand> DemandsOf(int customer)
    {
        var each = Demands.Length / Instance.Customers.Length;
        return new(Demands, customer * each, each);
    }

    public bool Offers(int level, int service) =>
        level == service || (level > service && Instance.Hierarchy == Hierarchy.Inclusive);

    public ArraySegment<Column> ColumnsAt(int site) => new(Columns, site * Levels, Levels);
}
