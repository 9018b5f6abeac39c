using Cohilp.Model.Markets;

namespace Cohilp.Model.Sizes;

/// <summary>
/// Newton's step for some strengths, by conjugate gradients with the diagonal as preconditioner. No Hessian is built,
/// so a step costs about as much as a few evaluations. Reusable, on one thread.
/// </summary>
internal sealed class NewtonDirection(Market market, Func<bool>? shouldStop)
{
    private const int MostIterations = 40;

    // Of the squared residual. A rough step is enough, since the next round takes another.
    private const double Reduction = 1e-8;

    // Two stores at one place make the Hessian singular. This share of the diagonal gives a long step between them.
    private const double Damping = 1e-10;

    private readonly Lanes[] _rest = new Lanes[market.Demand.Length];
    private readonly Lanes[] _change = new Lanes[market.Demand.Length];
    private readonly Lanes[] _space = new Lanes[market.Sizes.ExponentsDiffer ? market.Demand.Length : 0];
    private RowStrength[] _strengths = [];

    /// <summary>The step of each variable; 0 for those that are not among the free ones.</summary>
    public double[] Find(SizeVariable[] variables, int[] free, double[] costs, double[] strengths, Lanes[] total)
    {
        for (var row = 0; row < total.Length; row++)
        {
            _rest[row] = Response.Rest(total[row]);
        }

        _strengths = Array.ConvertAll(strengths, market.Sizes.OfStrength);
        var exponent = market.Sizes.Exponent;
        var residual = new double[variables.Length];
        var diagonal = new double[variables.Length];
        var ownBend = new double[variables.Length];
        foreach (var n in free)
        {
            var (slope, bend, curving) = Derivatives(RisesOf(variables, n), strengths[n]);
            var marginal = StoreCurve.MarginalCost(costs[n], exponent, strengths[n]);
            residual[n] = slope - marginal;
            ownBend[n] = marginal * (1 / exponent - 1) / strengths[n] + curving + Damping * bend;
            diagonal[n] = bend + ownBend[n];
        }

        return Solve(variables, Array.FindAll(free, n => double.IsNormal(diagonal[n])), residual, diagonal, ownBend);
    }

    private double[] Solve(SizeVariable[] variables, int[] free, double[] residual, double[] diagonal, double[] ownBend)
    {
        var step = new double[variables.Length];
        var direction = new double[variables.Length];
        var bent = new double[variables.Length];
        double Norm() => free.Sum(n => residual[n] * residual[n] / diagonal[n]);
        var norm = Norm();
        var goal = Reduction * norm;
        var kept = 0.0;
        for (var iteration = 0; iteration < MostIterations && norm > goal && shouldStop?.Invoke() != true; iteration++)
        {
            Array.ForEach(free, n => direction[n] = residual[n] / diagonal[n] + kept * direction[n]);
            Bend(variables, free, direction, bent);
            Array.ForEach(free, n => bent[n] += ownBend[n] * direction[n]);
            var length = norm / free.Sum(n => direction[n] * bent[n]);
            if (!(length > 0 && double.IsFinite(length)))
            {
                break;
            }

            foreach (var n in free)
            {
                step[n] += length * direction[n];
                residual[n] -= length * bent[n];
            }

            var before = norm;
            norm = Norm();
            kept = norm / before;
        }

        return step;
    }

    private Lanes[] RisesOf(SizeVariable[] variables, int n) => _strengths[n].Rises(variables[n].Units(), _space);

    // The slope of revenue falls as the shares fill up, and also where a future has a lower exponent.
    private (double Slope, double Bend, double Curving) Derivatives(Lanes[] units, double strength)
    {
        var slope = Lanes.Zero;
        var bend = Lanes.Zero;
        var curving = Lanes.Zero;
        for (var row = 0; row < units.Length; row++)
        {
            var ofRow = Response.Derivatives(_rest[row], units[row]);
            slope += market.Demand[row] * ofRow.Slope;
            bend += market.Demand[row] * ofRow.Bend;
            curving += market.Demand[row] * ofRow.Slope * market.Sizes.HalfCurvature(row, strength);
        }

        return (Vector512.Sum(slope), 2 * Vector512.Sum(bend), 2 * Vector512.Sum(curving));
    }

    // Minus the Hessian of revenue, times a direction.
    private void Bend(SizeVariable[] variables, int[] free, double[] direction, double[] bent)
    {
        var change = _change;
        Array.Clear(change);
        foreach (var n in free)
        {
            var units = RisesOf(variables, n);
            for (var row = 0; row < change.Length; row++)
            {
                change[row] += units[row] * direction[n];
            }
        }

        for (var row = 0; row < change.Length; row++)
        {
            change[row] = change[row] * _rest[row] * _rest[row] * market.Demand[row] * _rest[row];
        }

        foreach (var n in free)
        {
            var units = RisesOf(variables, n);
            var sum = Lanes.Zero;
            for (var row = 0; row < change.Length; row++)
            {
                sum += units[row] * change[row];
            }

            bent[n] = 2 * Vector512.Sum(sum);
        }
    }
}
