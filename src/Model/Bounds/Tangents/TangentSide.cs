using Cohilp.Model.Bounds.Priced;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Model.Bounds.Tangents;

/// <summary>Ties the table that fits tangents to the pricing that uses them. One for each thread.</summary>
internal sealed class TangentSide : ICustomerSide
{
    private readonly NodeRows _rows;
    private readonly TangentTable _table;
    private readonly TangentPricing _pricing;

    // By line, the share that is left at the tangent's point. Unlike the touch, it survives a change of shift.
    private readonly Floats[] _left;

    public TangentSide(SolverRun run)
    {
        _rows = new NodeRows(run.Market);
        _table = new TangentTable(run.Market);
        _pricing = new TangentPricing(run, _rows);
        _left = new Floats[_table.Touch.Length];
    }

    public TangentPricing Pricing => _pricing;

    public long Work => _table.Work + _pricing.Work;

    public int StepsPerRound => 8;

    public double PayingProgress => 0.2;

    public bool Sifts => true;

    public void Begin(ICustomerPrices? start)
    {
        Array.Fill(_left, Floats.One);
        Array.Clear(_table.Seat);
        if (start is Prices prices)
        {
            prices.Left.CopyTo(_left, 0);
            prices.Seat.CopyTo(_table.Seat, 0);
        }
    }

    public void Load(PlanSet node, FractionalColumns plan)
    {
        _rows.Load(node);
        Lanes Touch(int row) =>
            Lanes.One - TangentTable.Widened(_left, row) / Vector512.MaxNative(_rows.Scale[row], Simd.All(1e-30));
        _table.Narrow(row => Vector512.ClampNative(Touch(row), Lanes.Zero, Simd.All(1 - 1e-6)), _table.Touch);
        _table.Load(_rows, plan);
    }

    public void Step(FractionalColumns plan) => _table.Step(plan);

    public double Price(PlanSet node, ColumnScores scores)
    {
        for (var row = 0; row < _pricing.Touch.Length; row++)
        {
            _pricing.Touch[row] = Fraction(TangentTable.Widened(_table.Touch, row));
            _pricing.Seat[row] = Fraction(TangentTable.Widened(_table.Seat, row));
        }

        _table.Narrow(row => (Lanes.One - _pricing.Touch[row]) * _rows.Scale[row], _left);
        return _pricing.Price(node, scores);
    }

    public ICustomerPrices Save() => new Prices([.. _left], _rows.Shifts ? [] : [.. _table.Seat]);

    // Whatever the steps have made of a multiplier, only one from 0 to below 1 is used.
    private static Lanes Fraction(Lanes value) =>
        value & Vector512.GreaterThan(value, Lanes.Zero) & Vector512.LessThan(value, Lanes.One);

    private sealed record Prices(Floats[] Left, Floats[] Seat) : ICustomerPrices
    {
        public long Bytes => (Left.Length + Seat.Length) * (long)Vector512<byte>.Count;
    }
}
