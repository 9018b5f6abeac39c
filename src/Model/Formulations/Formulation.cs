using System.ComponentModel;
using Cohilp.Model.Algebra;
using Cohilp.Model.Constraints;
using Cohilp.Model.Formulations;
using Cohilp.Model.Markets;
using Cohilp.Model.Problem;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Model;

/// <summary>The ways of writing an instance as algebra. </summary>
public enum FormulationKind
{
    /// <summary>An exact reformulation with a convex relaxation, for every rule of the model.</summary>
    Convex,

    /// <summary>
    /// Equations (3.14) to (3.23) of the thesis, corrected. Not convex, and only for the thesis's rule of choice.
    /// </summary>
    Thesis,
}

/// <summary>
/// An instance as an <see cref="AlgebraicModel"/>, to inspect, to extend and to hand to a general solver.
/// </summary>
public sealed class Formulation
{
    // Beyond this ratio of the objective's coefficients, SCIP has been seen to cut off plans that are better by percents.
    private const double WidestObjective = 1e8;

    // An interior point averages fewer plans than there are sites where their points would have more values than this.
    private const double MostInteriorValues = 1e7;

    private readonly FormulationBuilder _builder;
    private readonly Evaluator _evaluator;
    private readonly Expression _ownObjective;
    private readonly int _ownVariables;
    private readonly int _ownConstraints;

    /// <summary>Builds the model. Attractiveness is limited to what a plan's unconstrained optimum can reach.</summary>
    /// <exception cref="SolverException">
    /// The model would be too large, or the formulation cannot take one of its rules.
    /// </exception>
    public Formulation(Instance instance, FormulationKind kind = FormulationKind.Convex)
        : this(new Market(FormulationData.RefuseIfTooLarge(instance)), kind, new RunClock(null, default)) { }

    /// <exception cref="OperationCanceledException">The run was stopped first.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Formulation(Market market, FormulationKind kind, RunClock clock)
    {
        CheckRules("The algebraic model", kind, market.Stated);
        Instance = market.Stated;
        Kind = kind;
        _evaluator = new Evaluator(market);
        var data = new FormulationData(market, clock);
        _builder =
            kind == FormulationKind.Thesis ? new ThesisFormulation(data)
            : market.IsNearest ? new ConvexFormulation(data)
            : new HuffFormulation(data);
        Model = _builder.Model;
        _ownObjective = Model.Objective;
        _ownVariables = Model.Variables.Count;
        _ownConstraints = Model.Constraints.Count;
    }

    private Formulation(Formulation whole, AlgebraicModel master, Subproblems subproblems)
    {
        Instance = whole.Instance;
        Kind = whole.Kind;
        Model = master;
        _ownObjective = master.Objective;
        Separator = subproblems.Separator;
        _evaluator = whole._evaluator;
        _builder = whole._builder;
        _ownVariables = subproblems.Variables.Start.Value;
        _ownConstraints = subproblems.Constraints.Start.Value;
    }

    /// <summary>The instance.</summary>
    public Instance Instance { get; }

    /// <summary>Which formulation this is.</summary>
    public FormulationKind Kind { get; }

    /// <summary>The model. Add variables and constraints to it freely, but leave its objective the profit.</summary>
    public AlgebraicModel Model { get; }

    /// <summary>
    /// Whether the model's numbers suit a general solver's tolerances. If not, its bound on an export may be wrong.
    /// </summary>
    public bool IsWellScaled => !IsIllScaled && MoneyFactor is >= 1e-7 and <= 1e3;

    /// <summary>Whether the coefficients span so much that a general solver's bound cannot be trusted.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsIllScaled => _builder.Data.IsIllScaled || ObjectiveSpan > WidestObjective;

    /// <summary>The cuts that complete the model, if it is a <see cref="Master"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ISeparator? Separator { get; }

    /// <summary>The constraints that its user added.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<Constraint> Added => Model.Constraints.Skip(_ownConstraints);

    /// <summary>By site and level, whether it opens.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Variable[][] X => _builder.X;

    /// <summary>What amounts of money are multiplied by in the model.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double MoneyFactor => _builder.Data.MoneyFactor;

    private double ObjectiveSpan
    {
        get
        {
            var sizes = Sum.Of(Model.Objective)
                .Terms.Select(term => Math.Abs(term.Coefficient))
                .Where(size => size > 0)
                .ToArray();
            return sizes.Length == 0 ? 1 : sizes.Max() / sizes.Min();
        }
    }

    /// <summary>1 if a site opens at a level, counted from 1.</summary>
    /// <exception cref="ArgumentException">There is no such site or level, or the site needs a design.</exception>
    public Variable Open(string site, int level) => _builder.X[BlueprintOf(site, level, null)][LevelIndex(level)];

    /// <summary>1 if a site opens at a level, counted from 1, with a design.</summary>
    /// <exception cref="ArgumentException">There is no such site or level, or the site does not allow that design there.</exception>
    public Variable Open(string site, int level, string design) =>
        _builder.X[BlueprintOf(site, level, design)][LevelIndex(level)];

    /// <summary>1 if a site opens at a level, with any design, in a year. Levels and years count from 1.</summary>
    /// <exception cref="ArgumentException">There is no such site or level, or the site does not allow that design or that year.</exception>
    public Variable Open(string site, int level, string? design, int year) =>
        _builder.X[BlueprintOf(site, level, design, year)][LevelIndex(level)];

    /// <summary>1 if a site opens at any level.</summary>
    /// <exception cref="ArgumentException">There is no such site.</exception>
    public Expression Open(string site) =>
        Expression.Sum(BlueprintsOf(site).SelectMany(blueprint => _builder.X[blueprint]));

    /// <summary>The attractiveness of a level, counted from 1.</summary>
    /// <exception cref="ArgumentException">There is no such level.</exception>
    /// <exception cref="InvalidOperationException">Sizing is per store.</exception>
    public Variable Attractiveness(int level) =>
        _builder.A.Length > 0
            ? _builder.A[LevelIndex(level)]
            : throw new InvalidOperationException("Each store has its own attractiveness; use StoreAttractiveness.");

    /// <summary>The attractiveness of a site, where it opens at a level, counted from 1.</summary>
    /// <exception cref="ArgumentException">There is no such site or level, or the site needs a design.</exception>
    public Expression StoreAttractiveness(string site, int level) =>
        _builder.Size(BlueprintOf(site, level, null), LevelIndex(level));

    /// <summary>
    /// The point of a plan, at its best attractiveness if it has none. Variables that you added are 0.
    /// </summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public double[] PointOf(Plan plan)
    {
        var layout = _evaluator.Plans.Layout(plan);
        return PointOf(_evaluator, layout, _evaluator.Plans.Sizes(plan, layout), null);
    }

    /// <summary>The rules that a kind of formulation can state.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ModelRules RulesOf(FormulationKind kind) =>
        kind == FormulationKind.Thesis ? ModelRules.ManyLevels | ModelRules.Margin : ModelRuleBook.Scored;

    /// <summary>Refuses, by name, the rules that a kind of formulation does not have.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void CheckRules(string user, FormulationKind kind, Instance instance)
    {
        ModelRuleBook.Check(user, RulesOf(FormulationKind.Convex), instance);
        ModelRuleBook.Check("The thesis formulation", RulesOf(kind), instance, "Use the convex one.");
        if (instance.Rules.HasFlag(ModelRules.MaxLoss | ModelRules.Together))
        {
            throw new SolverException($"{user} cannot take maxLoss beside choice.together. Use bnb or auto.");
        }
    }

    /// <summary>The market under the added constraints too, for a solver that needs no algebra.</summary>
    /// <exception cref="SolverException">Something was added that is no linear row on the site variables.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Market WithAddedRows(string solver, int? threads)
    {
        if (!ReferenceEquals(Model.Objective, _ownObjective))
        {
            throw new SolverException($"{solver} maximises the profit, but the formulation's objective was changed.");
        }

        var columns = X.SelectMany(
                (levels, site) => levels.Select((open, level) => (open.Index, new Column(site, level)))
            )
            .ToDictionary();
        var origin = new double[Model.Variables.Count];
        PlanConstraint[] added = [.. Added.Select(constraint => new AddedRow(constraint, columns, origin, solver))];
        return new Market(Instance, threads, Market.RulesOf(Instance, threads, added));
    }

    /// <summary>
    /// The master problem of Benders decomposition: the model without its assignments, and cuts in their place. It is the
    /// whole model where there are no such cuts, or an added constraint names an assignment.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Formulation Master() =>
        _builder.Subproblems is { } subproblems
        && Model.Without(subproblems.Variables, subproblems.Constraints) is { } master
            ? new Formulation(this, master, subproblems)
            : this;

    /// <summary>The point of a layout, with any added variables taken from another point.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] PointOf(Evaluator evaluator, int[] layout, double[]? sizes, double[]? others)
    {
        sizes = evaluator.Plans.Sizes(evaluator.Evaluate(layout, sizes));
        double[] point = others is null ? new double[Model.Variables.Count] : [.. others];
        _builder.Point(layout, sizes, _ownVariables).CopyTo(point, 0);
        return point;
    }

    /// <summary>
    /// The mean of small plans that take the sites in turn, which meets every linear constraint of the formulation.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] InteriorPoint()
    {
        // This is only a starting point, so it is not worth a long search under tight rules.
        var search = new Feasibility(_evaluator.Market.Rules, () => _builder.Data.Clock.ShouldStop)
        {
            MostDeadEnds = 5,
        };
        var sites = _evaluator.Market.SiteCount;
        if (sites == 0 || search.Smallest() is not { } smallest)
        {
            return Model.Midpoint();
        }

        var mean = new double[Model.Variables.Count];
        var midpoint = Model.Midpoint();
        var plans = (int)Math.Clamp(MostInteriorValues / mean.Length, 1, sites);
        for (var plan = 0; plan < plans; plan++)
        {
            var first = plan * sites / plans;
            int[] order = [.. Enumerable.Range(first, sites).Select(site => site % sites)];
            var layout = search.WithCounts(order, [.. Instance.Levels.Select(_ => 1)])
                ?? search.Smallest(order)
                ?? smallest;
            foreach (var (index, value) in PointOf(_evaluator, layout, null, midpoint).Index())
            {
                mean[index] += value / plans;
            }
        }

        return mean;
    }

    /// <summary>The layout at a point of the model.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int[] LayoutOf(double[] point) =>
        [.. _builder.X.Select(levels => Array.FindIndex(levels, x => point[x.Index] > 0.5))];

    /// <summary>
    /// A point's attractiveness, by site, moved into order, within limits and within the budget where a solver's
    /// tolerance left it outside.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] SizesOf(double[] point)
    {
        var market = _evaluator.Market;
        var layout = LayoutOf(point);
        int[] open = [.. Enumerable.Range(0, layout.Length).Where(site => layout[site] != Layouts.Closed)];
        var sizes = new double[layout.Length];
        var least = new double[layout.Length];
        var above = double.PositiveInfinity;
        foreach (var site in open.OrderByDescending(site => layout[site]))
        {
            var isShared = market.Sizes.IsShared(site);
            var found = _builder.Size(site, layout[site]).Evaluate(point);
            least[site] = market.Sizes.Least(site, layout[site]);
            sizes[site] = Math.Clamp(
                isShared ? Math.Min(above, found) : found,
                least[site],
                market.Sizes.Most(site, layout[site])
            );
            above = isShared ? sizes[site] : above;
        }

        double Affordable(BudgetLimit budget)
        {
            var needed = budget.Investment(layout, least);
            return Math.Max(0, budget.Amount - needed) / (budget.Investment(layout, sizes) - needed);
        }

        var kept = market.Rules.Budgets.Select(Affordable).Aggregate(1.0, double.MinNumber);
        return kept < 1 ? [.. sizes.Zip(least, (size, floor) => floor + kept * (size - floor))] : sizes;
    }

    private int[] BlueprintsOf(string id) =>
        _evaluator.Plans.BlueprintsOf(id).ToArray() is [_, ..] blueprints
            ? blueprints
            : throw new ArgumentException($"There is no site {Wording.Quote(id)}.", nameof(id));

    // A level that a site does not allow still has a variable, which is fixed at 0.
    private int BlueprintOf(string id, int level, string? design, int? year = null)
    {
        var market = _evaluator.Market;
        bool IsNamed(Site site) => (design is null || site.Design == design) && (year is null || site.Opens == year);
        var atLevel = BlueprintsOf(id).Where(site => market.Rules.Allows(site, LevelIndex(level)));
        return atLevel.Where(site => IsNamed(market.Instance.Sites[site])).ToArray() switch
        {
            [var only] => only,
            [] when design is null && year is null => BlueprintsOf(id)[0],
            _ => throw new ArgumentException(
                $"Name one of the designs and years that site {Wording.Quote(id)} allows.",
                nameof(design)
            ),
        };
    }

    private int LevelIndex(int level) =>
        level >= 1 && level <= Instance.Levels.Length
            ? level - 1
            : throw new ArgumentOutOfRangeException(nameof(level), "Levels count from 1.");
}
