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
    public Market(Instance instance, bool isMirrored = false, Blueprint[]? sites = null)
    {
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
        Demands =
        [
            .. from customer in Enumerable.Range(0, instance.Customers.Length)
            from service in levels
            select new Demand(this, customer, service),
        ];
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

    /// <summary>Customer by customer, and within a customer by service.</summary>
    public Demand[] Demands { get; }

    public Interval TotalDemand { get; }

    /// <summary>The most stores of ours that any customer weighs.</summary>
    public int MostWeighed { get; }

    /// <summary>Whether every plan's profit is a whole number: all amounts are whole, and each demand is won whole or not at all.</summary>
    public bool HasWholeProfits =>
        Array.TrueForAll(Demands, demand => demand.Worth.IsWhole && demand.GivesAllOrNothing)
        && Instance.Sites.All(site => double.IsInteger(site.ClosingCost))
        && Columns
            .Where(column => column.IsAllowed)
            .All(column =>
                column.Least == column.Most
                && column.FixedCost.IsWhole
                && (column.UnitCost == 0 || (double.IsInteger(column.UnitCost) && double.IsInteger(column.Least)))
            );

    public double Exponent => Instance.Choice.AttractivenessExponent;

    /// <summary>What pull is in proportion to.</summary>
    public Interval Strength(double size) => ((Interval)size).Pow(Exponent);

    /// <summary>
    /// The strength's tangent at one size, taken at another. That is never too low, since a size is chosen only where strength
    /// is concave in it.
    /// </summary>
    public Interval StrengthAbove(double tangentAt, double size) =>
        size == tangentAt || Exponent == 1 ? Strength(size)
        : tangentAt == 0 || Exponent > 1 ? Interval.Infinite
        : Strength(tangentAt) * (Interval.Between(1, Exponent) + Exponent * (size / (Interval)tangentAt));

    public bool Offers(int level, int service) =>
        level == service || (level > service && Instance.Hierarchy == Hierarchy.Inclusive);

    public ArraySegment<Column> ColumnsAt(int site) => new(Columns, site * Levels, Levels);
}
