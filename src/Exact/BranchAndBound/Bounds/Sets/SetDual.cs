using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>Fits every customer's multipliers to the fractional plan, and prices them. One for each thread.</summary>
internal sealed class SetDual(MarketRun run, Lazy<Offers[]> offers, SetParameters parameters) : ICustomerDual
{
    private readonly MultiplierTable _table = new(run.Market.Columns.Count, parameters);

    private readonly Market _market = run.Market;
    private readonly BestSet _search = new(run.Market.Columns.Count);
    private readonly BestFullSet _fullSearch = new(run.Market.Pulls.Joint is null ? 0 : run.Market.Columns.Count);
    private readonly NearbySets _nearby = new(run.Market.Columns.Count, parameters);
    private readonly int[] _renumbered = new int[run.Market.Columns.Count + 1];
    private readonly double[] _pulls = new double[run.Market.Columns.Count + 1 + Simd.Width];
    private readonly double[] _multipliers = new double[run.Market.Columns.Count + 1 + Simd.Width];
    private readonly double[] _raised = new double[run.Market.Columns.Count + 1];
    private readonly double[] _collected = new double[run.Market.Columns.Count];
    private readonly double[] _markUp = new double[run.Market.Columns.Count];
    private readonly double[] _weights = new double[run.Market.Columns.Count];
    private CustomerSubproblem[] _customers = [];
    private Domain _domain = run.Market.Rules.RootDomain();

    public long Work => _nearby.Work + _search.Work + _fullSearch.Work + _table.Work;

    public NodeParameters Parameters => parameters.Nodes;

    public WorkingSetParameters? WorkingSet => null;

    public void Begin(IWarmStart? start)
    {
        if (_customers.Length == 0)
        {
            _customers = Array.ConvertAll(offers.Value, own => new CustomerSubproblem(own, parameters));
        }

        for (var n = 0; n < _customers.Length; n++)
        {
            if (start is Start saved)
            {
                _customers[n]
                    .Begin(
                        saved.Items.AsSpan(saved.Starts[n].Item..saved.Starts[n + 1].Item),
                        saved.Sets.AsSpan(saved.Starts[n].Set..saved.Starts[n + 1].Set),
                        saved.Weights.AsSpan(saved.Starts[n].Set..saved.Starts[n + 1].Set)
                    );
            }
            else
            {
                _customers[n].Begin([], [], []);
            }
        }
    }

    public void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff)
    {
        _domain = node.Domain;
        foreach (var customer in _customers)
        {
            customer.Load(_domain, plan.Columns.SlotOf, _renumbered);
        }

        _table.Load(_customers, plan);
    }

    public bool Takes(int step) => step < parameters.StepsPerRound;

    public void Step(FractionalPlan plan) => _table.Step(plan);

    public double Price(Pricing pricing)
    {
        _table.Unload(_customers);
        MarkUp(pricing.Problem);
        Array.Clear(_collected);
        var tolerance = pricing.Tolerance * 4 / (_market.TotalDemand + double.Epsilon);
        var total = 0.0;
        foreach (var (n, customer) in _customers.Index())
        {
            run.ThrowIfStopped(n);
            customer.Lengthen(_domain, pricing.Problem.Live.SlotOf);
            total += customer.Offers.Demand * Price(customer, tolerance);
        }

        _collected.CopyTo(pricing.Problem.Revenue, 0);
        return total;
    }

    public bool TryCredit(Earnings earnings, ColumnSet live)
    {
        foreach (var customer in _customers)
        {
            foreach (ref readonly var item in customer.Items[1..])
            {
                earnings.Add(
                    live.Columns[item.Slot],
                    customer.Offers.Place.Row,
                    customer.Offers.Demand * item.PricedMultiplier
                );
            }
        }

        return true;
    }

    public Step Explain(ColumnProblem problem)
    {
        var step = problem.Explain(StepKind.Sets);
        var customers = _customers.ToDictionary(customer => customer.Offers.Place);
        var columns = new List<int>();
        var multipliers = new List<double>();
        foreach (var customer in StepParts.Demands(_market).Select(place => customers.GetValueOrDefault(place)))
        {
            columns.Clear();
            multipliers.Clear();
            foreach (ref readonly var item in customer is null ? [] : customer.Items[1..])
            {
                if (item.PricedMultiplier > 0)
                {
                    columns.Add(problem.Live.Columns[item.Slot]);
                    multipliers.Add(item.PricedMultiplier);
                }
            }

            step.List(CollectionsMarshal.AsSpan(columns));
            multipliers.ForEach(multiplier => step.NotNegative(multiplier));
        }

        return step;
    }

    public IWarmStart Save()
    {
        var starts = new (int Item, int Set)[_customers.Length + 1];
        for (var n = 0; n < _customers.Length; n++)
        {
            starts[n + 1] = (
                starts[n].Item + _customers[n].Items.Length - 1,
                starts[n].Set + _customers[n].Sets.Length
            );
        }

        var saved = new Start(
            starts,
            new (ushort, float)[starts[^1].Item],
            new ItemSet[starts[^1].Set],
            new Half[starts[^1].Set]
        );
        var items = 0;
        var sets = 0;
        foreach (var customer in _customers)
        {
            foreach (ref readonly var item in customer.Items[1..])
            {
                saved.Items[items++] = ((ushort)item.Position, (float)item.Multiplier);
            }

            foreach (ref readonly var set in customer.Sets)
            {
                saved.Sets[sets] = set.Members;
                saved.Weights[sets++] = (Half)set.Weight;
            }
        }

        return saved;
    }

    private double Shortened(double multiplier) =>
        parameters.MultiplierGrain is { } grain ? Math.Round(multiplier / grain) * grain : multiplier;

    // By slot, what each customer with a multiplier for it may add to that.
    private void MarkUp(ColumnProblem problem)
    {
        Array.Clear(_collected);
        Array.Clear(_weights);
        foreach (var customer in _customers)
        {
            foreach (ref readonly var item in customer.Items[1..])
            {
                _collected[item.Slot] += customer.Offers.Demand * item.MeanMultiplier;
                _weights[item.Slot] += item.MeanMultiplier > 0 ? customer.Offers.Demand : 0;
            }
        }

        for (var slot = 0; slot < problem.Live.Count; slot++)
        {
            var loss = Math.Max(0, problem.Charge[slot] - _collected[slot]);
            _markUp[slot] = _weights[slot] > 0 ? parameters.SpentLoss * loss / _weights[slot] : 0;
        }
    }

    private double Price(CustomerSubproblem customer, double tolerance)
    {
        var items = customer.Items;
        var demand = customer.Offers.Demand;
        _multipliers[0] = 0;
        for (var n = 1; n < items.Length; n++)
        {
            _pulls[n] = items[n].Pull;
            _multipliers[n] = items[n].Multiplier;
            _raised[n] = items[n].MeanMultiplier > 0 ? Shortened(items[n].MeanMultiplier + _markUp[items[n].Slot]) : 0;
            items[n].PricedMultiplier = _raised[n];
            _collected[items[n].Slot] += demand * _raised[n];
        }

        var best = customer.Best(_multipliers);
        var known = customer.Best(_raised);
        customer.DropStale(_multipliers, best);
        _nearby.AddTo(customer, _pulls, _multipliers, best);
        return Search(customer, known, tolerance);
    }

    // Gives the customer the better sets that it finds, and returns a limit on what any set earns.
    private double Search(CustomerSubproblem customer, double known, double tolerance)
    {
        var offers = customer.Offers;
        var bound = known;
        if (offers.MostWithoutFactor > 0)
        {
            (bound, var better) = _search.Find(
                _pulls.AsSpan(0, customer.Items.Length),
                _raised,
                offers.MostWithoutFactor,
                known,
                tolerance
            );
            customer.Add(better);
        }

        for (var size = offers.Weighs; size > offers.MostWithoutFactor; size--)
        {
            (known, var better) = _fullSearch.Find(customer, _raised, size, known, tolerance);
            bound = Math.Max(bound, known + tolerance);
            customer.Add(better);
        }

        return bound;
    }

    private sealed record Start(
        (int Item, int Set)[] Starts,
        (ushort Position, float Multiplier)[] Items,
        ItemSet[] Sets,
        Half[] Weights
    ) : IWarmStart
    {
        public long Bytes => 8L * (Starts.Length + Items.Length) + 18L * Sets.Length;
    }
}
