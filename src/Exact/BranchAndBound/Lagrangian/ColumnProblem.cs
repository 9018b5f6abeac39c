using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// What is left of a node once a relaxation has limited revenue by a constant plus an amount for each open column. Each
/// row of a constraint gets a multiplier, and each site then takes its best level or stays closed. Any multipliers give a
/// bound. One for each thread.
/// </summary>
internal sealed class ColumnProblem
{
    private readonly Market _market;
    private readonly double[] _coefficient;
    private readonly double[] _activity;
    private readonly List<int> _chosen = [];
    private readonly List<int> _open = [];
    private double _paid;
    private double _paidSize;

    public ColumnProblem(Market market)
    {
        _market = market;
        Live = new ColumnSet(market);
        Revenue = new double[Live.Capacity];
        Charge = new double[Live.Capacity];
        UnitCharge = new double[Live.Capacity];
        Reduced = new double[Live.Capacity];
        _coefficient = new double[Live.Capacity];
        Multipliers = new double[market.Rules.Rows.Length];
        _activity = new double[Multipliers.Length];
    }

    /// <summary>The columns that are not closed.</summary>
    public ColumnSet Live { get; }

    /// <summary>By row. A positive one holds the activity down, and a negative one holds it up.</summary>
    public double[] Multipliers { get; }

    /// <summary>By slot, its cost and its rows' multipliers, at the low end of its range of sizes.</summary>
    public double[] Charge { get; }

    /// <summary>By slot, what each further unit of size adds to that.</summary>
    public double[] UnitCharge { get; }

    /// <summary>By slot, the most that it earns at any size, less the charge for that size beyond the low end.</summary>
    public double[] Revenue { get; }

    /// <summary>By slot, its reduced profit: revenue less charge.</summary>
    public double[] Reduced { get; }

    /// <summary>The slots that the last evaluation opened.</summary>
    public ReadOnlySpan<int> Chosen => CollectionsMarshal.AsSpan(_chosen);

    public double Bound { get; private set; }

    public void Begin(Node node, ReadOnlySpan<double> multipliers)
    {
        Live.Load(node);
        _open.Clear();
        for (var slot = 0; slot < Live.Count; slot++)
        {
            if (Live.IsOpen[slot])
            {
                _open.Add(slot);
            }
        }

        Recharge(multipliers);
    }

    /// <summary>The bound at the multipliers as they are, for revenues by slot.</summary>
    public double Evaluate(double constant, double[] revenues)
    {
        var isSound = Reduce(revenues);
        var total = 0.0;
        var size = 0.0;
        foreach (var slot in Chosen)
        {
            total += Reduced[slot];
            size += Math.Abs(Reduced[slot]);
        }

        // Extreme data can overflow a revenue, and the bound then says nothing.
        var bound = constant + _paid + total + Rounding.Margin * (Math.Abs(constant) + _paidSize + size);
        Bound = isSound && double.IsFinite(bound) ? bound : double.PositiveInfinity;
        return Bound;
    }

    /// <summary>The bound for <see cref="Revenue"/>, once each row that matters has been given its best multiplier in turn.</summary>
    public double Minimise(double constant)
    {
        if (double.IsInfinity(Evaluate(constant, Revenue)))
        {
            return Bound;
        }

        Array.Clear(_activity);
        foreach (var slot in Chosen)
        {
            foreach (var (row, coefficient) in _market.Rules.RowsOf(Live.Columns[slot]))
            {
                _activity[row] += coefficient;
            }
        }

        var hasMoved = false;
        for (var row = 0; row < Multipliers.Length; row++)
        {
            // A revenue holds only for the charge on size that it was found at.
            var isKept = _activity[row] >= Live.Limits[row].Least && _activity[row] <= Live.Limits[row].Most;
            if ((Multipliers[row] != 0 || !isKept || Live.IsCut(row)) && !Live.IsSized(row))
            {
                hasMoved |= MinimiseAlong(row);
            }
        }

        if (hasMoved)
        {
            // The search above is only a guide, so the bound is worked out afresh.
            Recharge(Multipliers);
            Evaluate(constant, Revenue);
        }

        return Bound;
    }

    /// <summary>Reduced-cost fixing: decides each column whose other value cannot beat the incumbent. Returns those.</summary>
    public List<int> Fix(Domain domain, Incumbent incumbent)
    {
        var decided = new List<int>();
        for (var slot = 0; slot < Live.Count && double.IsFinite(Bound); slot++)
        {
            var column = Live.Columns[slot];
            if (domain[column] != Decision.Free)
            {
                continue;
            }

            var without = BestOtherAtSite(slot);
            var loss = Math.Abs(Reduced[slot] - without);
            if (incumbent.Prunes(Bound - loss * (1 - Rounding.Margin)))
            {
                domain.Decide(column, Reduced[slot] > without ? Decision.Open : Decision.Closed);
                decided.Add(column);
            }
        }

        return decided;
    }

    /// <summary>Begins a step of a certificate with the rows' multipliers.</summary>
    public Step Explain(StepKind kind)
    {
        int[] priced = [.. Enumerable.Range(0, Multipliers.Length).Where(row => Multipliers[row] != 0)];
        var step = new Step(kind).Whole(Multipliers.Length).List(priced);
        Array.ForEach(priced, row => step.Number(Multipliers[row]));
        return step;
    }

    // Each term is moved by a margin that covers its own rounding, in the direction that raises the bound.
    private void Recharge(ReadOnlySpan<double> multipliers)
    {
        var vectors = Simd.Vectors(Live.Count);
        var costs = Live.Cost.AsLanes();
        var savings = Live.Saving.AsLanes();
        var charges = Charge.AsLanes();
        for (var vector = 0; vector < vectors; vector++)
        {
            charges[vector] = costs[vector] - (Vector512.Abs(costs[vector]) + savings[vector]) * Rounding.Margin;
        }

        Live.UnitCost.AsSpan(0, Live.HasSizes ? Live.Count : 0).CopyTo(UnitCharge);
        _paid = -Live.ClosingCost;
        _paidSize = Live.ClosingCost;
        for (var row = 0; row < Multipliers.Length; row++)
        {
            var limit = multipliers[row] > 0 ? Live.Limits[row].Most : Live.Limits[row].Least;
            Multipliers[row] = double.IsFinite(limit * multipliers[row]) ? multipliers[row] : 0;
            if (Multipliers[row] != 0)
            {
                _paid += Multipliers[row] * limit;
                _paidSize += Math.Abs(Multipliers[row] * limit);
                ChargeRow(row);
            }
        }
    }

    private void ChargeRow(int row)
    {
        var members = Live.Members(row);
        var coefficients = Live.Coefficients(row);
        var multiplier = Multipliers[row];
        for (var n = 0; n < members.Length; n++)
        {
            var term = multiplier * coefficients[n];
            Charge[members[n]] += term - Rounding.Margin * Math.Abs(term);
        }

        foreach (var slot in Live.IsSized(row) ? members : [])
        {
            UnitCharge[slot] += multiplier * Live.PerSize(row, slot);
        }
    }

    // Works out the reduced profits, and chooses. False if one is not a number.
    private bool Reduce(double[] revenues)
    {
        var vectors = Simd.Vectors(Live.Count);
        revenues.AsSpan(Live.Count..(vectors * Simd.Width)).Clear();
        Charge.AsSpan(Live.Count..(vectors * Simd.Width)).Clear();
        var revenue = revenues.AsLanes()[..vectors];
        var charge = Charge.AsLanes();
        var reduced = Reduced.AsLanes();
        var check = Lanes.Zero;
        _chosen.Clear();
        for (var vector = 0; vector < revenue.Length; vector++)
        {
            var value = revenue[vector] + Vector512.Abs(revenue[vector]) * Rounding.Margin - charge[vector];
            reduced[vector] = value;
            check += value;
            foreach (var lane in Simd.Each(Vector512.GreaterThan(value, Lanes.Zero)))
            {
                ChooseIfBestAtSite(vector * Simd.Width + lane);
            }
        }

        _chosen.AddRange(_open);
        return double.IsFinite(Vector512.Sum(check));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ChooseIfBestAtSite(int slot)
    {
        if (Live.IsOpen[slot])
        {
            return;
        }

        if (_chosen.Count == 0 || Live.Site[_chosen[^1]] != Live.Site[slot])
        {
            _chosen.Add(slot);
        }
        else if (Reduced[slot] > Reduced[_chosen[^1]])
        {
            _chosen[^1] = slot;
        }
    }

    // The site may also stay closed.
    private double BestOtherAtSite(int slot)
    {
        var best = 0.0;
        for (var other = slot - 1; other >= 0 && Live.Site[other] == Live.Site[slot]; other--)
        {
            best = Math.Max(best, Reduced[other]);
        }

        for (var other = slot + 1; other < Live.Count && Live.Site[other] == Live.Site[slot]; other++)
        {
            best = Math.Max(best, Reduced[other]);
        }

        return best;
    }

    private bool MinimiseAlong(int row)
    {
        var members = Live.Members(row);
        var coefficients = Live.Coefficients(row);
        var scale = 0.0;
        for (var n = 0; n < members.Length; n++)
        {
            _coefficient[members[n]] = coefficients[n];
            scale =
                coefficients[n] == 0 ? scale : double.MaxNative(scale, Math.Abs(Reduced[members[n]] / coefficients[n]));
        }

        var (least, most) = Live.Limits[row];
        var start = Multipliers[row];
        Tangent At(double multiplier)
        {
            var (total, activity) = Choose(row, multiplier - start);
            var limit =
                multiplier > 0 ? most
                : multiplier < 0 ? least
                : Math.Clamp(activity, least, most);
            return new Tangent(multiplier, total + multiplier * limit, limit - activity);
        }

        var range = (
            double.IsFinite(least) ? double.NegativeInfinity : 0,
            double.IsFinite(most) ? double.PositiveInfinity : 0
        );
        Multipliers[row] = ConvexMinimum.Find(At, start, scale, range);
        for (var n = 0; n < members.Length; n++)
        {
            _coefficient[members[n]] = 0;
            Reduced[members[n]] -= (Multipliers[row] - start) * coefficients[n];
        }

        return Multipliers[row] != start;
    }

    // What the sites of a row earn at their best if its multiplier were higher by so much, and its activity then.
    private (double Total, double Activity) Choose(int row, double rise)
    {
        var sites = Live.Site;
        var total = 0.0;
        var activity = 0.0;
        var slot = 0;
        foreach (var member in Live.Members(row))
        {
            if (member < slot)
            {
                continue;
            }

            slot = member;
            while (slot > 0 && sites[slot - 1] == sites[member])
            {
                slot--;
            }

            var best = Live.IsOpen[member] ? double.NegativeInfinity : 0;
            var itsCoefficient = 0.0;
            for (; slot < Live.Count && sites[slot] == sites[member]; slot++)
            {
                var value = Reduced[slot] - rise * _coefficient[slot];
                itsCoefficient = value > best ? _coefficient[slot] : itsCoefficient;
                best = value > best ? value : best;
            }

            total += best;
            activity += itsCoefficient;
        }

        return (total, activity);
    }
}
