using Cohilp.Model.Algebra;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Formulations;

/// <summary>The variables and rows of a model that only limit the customers' shares, and the cuts that can replace them.</summary>
internal sealed record Subproblems(Range Variables, Range Constraints, ISeparator Separator);

/// <summary>
/// What the formulations share: x[i,h] and A[h], their rules, and how a plan gives each variable its value.
/// </summary>
internal abstract class FormulationBuilder
{
    /// <summary>Sites are branched on before assignments, which follow from them.</summary>
    protected const int SitePriority = 1;

    // Solvers refuse a row whose coefficients are near their infinity, and grow unreliable well before that.
    private const double LargestCoefficient = 1e6;

    private readonly List<Func<PlanValues, double>> _valueInPlan = [];

    protected FormulationBuilder(FormulationData data)
    {
        Data = data;
        Market = data.Market;
        Sites = [.. Enumerable.Range(0, Market.SiteCount)];
        Levels = [.. Enumerable.Range(0, Market.Levels)];
        X = [.. Sites.Select(i => Levels.Select(h => OpenVariable(i, h)).ToArray())];
        A =
        [
            .. Levels
                .Where(_ => Market.Instance.Sizing == Sizing.PerLevel)
                .Select(h =>
                    Define($"A[{h + 1}]", Market.Instance.Levels[h].MinAttractiveness, data.Ceiling[h], (_, a) => a[h])
                ),
        ];
    }

    public FormulationData Data { get; }

    public AlgebraicModel Model { get; } = new();

    /// <summary>By site and level: whether it opens.</summary>
    public Variable[][] X { get; }

    /// <summary>By level: shared attractiveness. Empty under per-store sizing.</summary>
    public Variable[] A { get; }

    protected Market Market { get; }

    protected int[] Sites { get; }

    protected int[] Levels { get; }

    /// <summary>Null where no cuts are known for them.</summary>
    public Subproblems? Subproblems { get; protected init; }

    /// <summary>The values in a plan of the formulation's own variables, up to so many.</summary>
    public double[] Point(int[] layout, double[] sizes, int most)
    {
        // An unused level takes the least value that keeps the order.
        var shared = Market.Sizes.ByLevel(layout, sizes);
        var filled = new double[A.Length];
        for (var h = 0; h < A.Length; h++)
        {
            filled[h] = shared[h] ?? Math.Max(A[h].Lower, h > 0 ? filled[h - 1] : 0);
        }

        var plan = new PlanValues(layout, filled, sizes);
        return [.. _valueInPlan.Take(most).Select(value => value(plan))];
    }

    /// <summary>The attractiveness of a site, if it opens at a level.</summary>
    public virtual Expression Size(int i, int h) => A[h];

    protected static Expression Sum<T>(IEnumerable<T> over, Func<T, Expression> term) =>
        Expression.Sum(over.Select(term));

    protected Variable Define(
        string name,
        double lower,
        double upper,
        Func<int[], double[], double> valueInPlan,
        VariableKind kind = VariableKind.Continuous
    ) => Define(name, lower, upper, plan => valueInPlan(plan.Layout, plan.ByLevel), kind);

    public Variable Define(
        string name,
        double lower,
        double upper,
        Func<PlanValues, double> valueInPlan,
        VariableKind kind = VariableKind.Continuous
    )
    {
        // Variables are defined all through the building, so this is where it can be stopped.
        Data.Clock.ThrowIfStopped();
        _valueInPlan.Add(valueInPlan);
        return Model.AddVariable(name, lower, upper, kind);
    }

    protected void AddLocationRules(string oneLevelFamily, string orderFamily)
    {
        foreach (var i in Sites)
        {
            Model.Add(oneLevelFamily, Sum(Levels, h => X[i][h]) <= 1, i + 1);
        }

        for (var h = 0; h < A.Length; h++)
        {
            AddOrder(h, orderFamily);
        }

        foreach (var constraint in Market.Rules.Constraints)
        {
            foreach (var (number, row) in constraint.Rows.Index().Where(row => row.Item.PerSize is null))
            {
                AddRow(
                    row,
                    Sum(row.Columns.Zip(row.Coefficients), term => term.Second * X[term.First.Site][term.First.Level]),
                    constraint.Rows.Count > 1 || constraint is LevelCounts ? [number + 1] : []
                );
            }
        }
    }

    /// <summary>What closing today's stores costs, with a variable for each that may.</summary>
    protected Expression ClosingCost() =>
        Sum(Market.Rules.Sites.Successions.Where(store => Market.Closing.SavedBy(store.Store) > 0), store =>
        {
            var closed = Define($"closed[{store.Store + 1}]", 0, 1, plan => store.IsClosedIn(plan.Layout) ? 1 : 0);
            Model.Add("closed", closed + Sum(store.Successors, i => Expression.Sum(X[i])) == 1, store.Store + 1);
            return Market.Closing.SavedBy(store.Store) * closed;
        });

    /// <summary>Adds the rows in which sizes count, given the size that each column pays for.</summary>
    protected void AddSizedRows(Expression[][] paid)
    {
        foreach (var row in Market.Rules.Rows)
        {
            if (row.PerSize is not { } perSize)
            {
                continue;
            }

            Expression Term(int n)
            {
                var (i, h) = row.Columns[n];
                return (row.Coefficients[n] - perSize[n] * Market.Sizes.Least(i, h)) * X[i][h]
                    + perSize[n] * paid[i][h];
            }

            // Money comes in any unit, so the row is scaled to a limit of 1, unless that would make a coefficient huge.
            var largest = row.Coefficients.Concat(perSize).DefaultIfEmpty().Max();
            var unit = Math.Max(row.Most, largest / LargestCoefficient);
            if (unit > 0)
            {
                Model.Add(row.Name, Sum(Enumerable.Range(0, perSize.Length), Term) / unit <= row.Most / unit);
            }
        }
    }

    /// <summary>A[h] x[i,h], by McCormick's inequalities, which are exact for a binary x.</summary>
    protected Variable PaidAttractiveness(int i, int h)
    {
        var x = X[i][h];
        var a = A[h];
        var w = Define($"w[{i + 1},{h + 1}]", 0, a.Upper, (layout, values) => layout[i] == h ? values[h] : 0);
        Model.Add("paid_if_open", w >= a - a.Upper * (1 - x), i + 1, h + 1);
        Model.Add("paid_at_least", w >= a.Lower * x, i + 1, h + 1);
        Model.Add("paid_only_if_open", w <= a.Upper * x, i + 1, h + 1);
        Model.Add("paid_at_most", w <= a - a.Lower * (1 - x), i + 1, h + 1);
        return w;
    }

    private void AddRow(LinearRow row, Expression activity, int[] index)
    {
        // A rule that counts no site says nothing, unless it can never hold.
        if (row.Columns.Length == 0 && row.Allows(0))
        {
            return;
        }

        if (double.IsFinite(row.Least) && (row.Least > 0 || !row.IsPacking))
        {
            Model.Add($"min_{row.Name}", activity >= row.Least, index);
        }

        if (double.IsFinite(row.Most))
        {
            Model.Add(double.IsFinite(row.Least) ? $"max_{row.Name}" : row.Name, activity <= row.Most, index);
        }
    }

    private void AddOrder(int h, string family)
    {
        if (h > 0)
        {
            Model.Add(family, A[h] >= A[h - 1], h + 1);
        }

        // An unused level follows the one below it, which may have no maximum; its own then binds only where it opens.
        var own = Market.Instance.Levels[h].MaxAttractiveness;
        foreach (var i in A[h].Upper > own ? Sites.Where(Market.Sizes.IsShared) : [])
        {
            Model.Add("max_attractiveness", A[h] <= own + (A[h].Upper - own) * (1 - X[i][h]), i + 1, h + 1);
        }
    }

    private Variable OpenVariable(int i, int h)
    {
        var allowed = Market.Rules.Allows(i, h) ? 1 : 0;
        var x = Define(
            $"x[{i + 1},{h + 1}]",
            Market.Rules.IsFree(i) ? 0 : allowed,
            allowed,
            (layout, _) => layout[i] == h ? 1 : 0,
            VariableKind.Binary
        );
        x.BranchPriority = SitePriority;
        return x;
    }

    /// <summary>
    /// How many of a customer's first offers are weighed. Each sum that is asked for becomes a variable, on which the next
    /// builds, so the rows stay short.
    /// </summary>
    protected sealed class RunningSum(FormulationBuilder builder, Contest contest)
    {
        private List<Expression> _terms = [];

        public void Add(Expression isWeighed) => _terms.Add(isWeighed);

        /// <summary>The sum so far, whose last offer has this number.</summary>
        public Variable Through(int last)
        {
            int[] index = [last + 1, contest.Customer + 1, contest.Segment + 1];
            var sum = builder.Define($"reached[{string.Join(',', index)}]", 0, contest.Weighs, plan =>
                plan.Weighed(contest).Count(offer => offer.Rank <= last)
            );
            builder.Model.Add("reached", Expression.Sum(_terms) == sum, index);
            _terms = [sum];
            return sum;
        }
    }
}
