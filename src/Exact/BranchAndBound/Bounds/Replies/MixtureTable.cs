using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>
/// The steps against a mixture. The best multipliers for a fractional plan are the same against every reply, so the
/// tangents' table moves them, and this adds up what the plan and each column then earn. It proves nothing. One for each thread.
/// </summary>
internal sealed class MixtureTable(Market market, TangentTable table)
{
    // Other pulls stay within this factor of the typical one, and so within a float's range.
    private const double WidestRatio = 1e9;

    private readonly Floats[] _demand = new Floats[table.Lines];
    private Member[] _members = [];
    private int[] _slots = [];

    // By entry, and by entry and member.
    private Floats[] _revenue = [];
    private Floats[] _earned = [];
    private bool _compares;

    public long Work { get; private set; }

    /// <summary>How far the replies disagree about the columns in use, which limits the step of their weights.</summary>
    public double Unrest { get; private set; }

    public void Load(MixtureRows rows, List<MixedReply> members)
    {
        table.Narrow(row => market.Demand[row] / (market.TotalDemand + double.Epsilon), _demand);
        _slots = [.. table.Slots];
        _members = [.. members.Select(member => new Member(member, new Floats[table.Lines]))];
        foreach (var member in _members)
        {
            table.Narrow(
                row =>
                    Vector512.ClampNative(
                        member.Reply.Others[row] / rows.Typical[row],
                        Simd.All(1 / WidestRatio),
                        Simd.All(WidestRatio)
                    ),
                member.Others
            );
        }

        _revenue = new Floats[_slots.Length];
        _earned = new Floats[_slots.Length * _members.Length];
        _compares = true;
    }

    /// <summary>Also gives each reply the value of the plan against it.</summary>
    public void Step(FractionalPlan plan)
    {
        Array.Clear(_revenue);
        foreach (ref var member in _members.AsSpan())
        {
            member.Weight = (float)member.Reply.Weight;
            member.Value = Floats.Zero;
        }

        table.Step(plan, AddUp);
        for (var n = 0; n < _slots.Length; n++)
        {
            plan.Revenue[_slots[n]] = Money(_revenue[n]);
        }

        Array.ForEach(_members, member => member.Reply.Value = Money(member.Value));
        Unrest = _compares ? Compare(plan) : Unrest;
        _compares = false;
    }

    private double Money(Floats shares) => Vector512.Sum(shares) * market.TotalDemand;

    private double Compare(FractionalPlan plan)
    {
        var unrest = 0.0;
        foreach (
            var (n, slot) in _slots.Index().Where(entry => plan.Open[entry.Item] > 0 && plan.Weight[entry.Item] > 0)
        )
        {
            for (var q = 0; q < _members.Length; q++)
            {
                unrest += Math.Pow(Money(_earned[n * _members.Length + q]) - plan.Revenue[slot], 2) / plan.Weight[slot];
            }
        }

        return unrest;
    }

    // In scaled pulls, a reply leaves us 1 - others / (all + excess), where all is its others and b.
    private void AddUp(TableLine line, ReadOnlySpan<float> open, ReadOnlySpan<Floats> excess)
    {
        var members = _members.AsSpan();
        var demand = _demand[line.Number];
        var slope = Floats.Zero;
        foreach (ref var member in members)
        {
            var others = member.Others[line.Number] * line.Scale;
            member.All = others + (Floats.One - line.Scale);
            member.Stake = demand * others;
            var perTotal = Floats.One / (member.All + line.Point);
            member.Slope = member.Stake * perTotal * perTotal;
            member.Room = member.Stake * perTotal + member.Slope * line.Point;
            slope += member.Slope * member.Weight;
        }

        // The plan's pull from the columns that lie wholly on the tangent's straight part.
        var straight = Floats.Zero;
        for (var n = 0; n < excess.Length; n++)
        {
            var pull = Vector512.MaxNative(excess[n], Floats.Zero);
            if (Vector512.GreaterThanAny(pull, line.Point) || (_compares && open[n] > 0))
            {
                AddBent(n, pull, line.Point, open[n]);
            }
            else
            {
                _revenue[n] += slope * pull;
                straight += pull * open[n];
            }
        }

        foreach (ref var member in members)
        {
            member.Value += demand - member.Room + member.Slope * straight;
        }

        Work += excess.Length + 4 * members.Length;
    }

    private void AddBent(int n, Floats pull, Floats point, float open)
    {
        var members = _members.AsSpan();
        var isBeyond = Vector512.GreaterThan(pull, point);
        var revenue = Floats.Zero;
        for (var q = 0; q < members.Length; q++)
        {
            ref var member = ref members[q];
            if (open > 0 || member.Weight > 0)
            {
                var earned = Vector512.ConditionalSelect(
                    isBeyond,
                    member.Room - member.Stake / (member.All + pull),
                    member.Slope * pull
                );
                revenue += earned * member.Weight;
                member.Value += earned * open;
                _earned[n * members.Length + q] += earned;
            }
        }

        _revenue[n] += revenue;
        Work += members.Length;
    }

    /// <summary>A reply with its pulls by line, and its curve on the present line. The room is the demand above the intercept.</summary>
    private record struct Member(MixedReply Reply, Floats[] Others)
    {
        public float Weight;
        public Floats Value;
        public Floats All;
        public Floats Stake;
        public Floats Slope;
        public Floats Room;
    }
}
