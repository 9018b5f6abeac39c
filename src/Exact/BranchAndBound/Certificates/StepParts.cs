using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Scoring;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Certificates;

/// <summary>What several kinds of step have in common, in the certificate's own order.</summary>
internal static class StepParts
{
    /// <summary>The row and lane of each demand: customer by customer, and within a customer by segment.</summary>
    public static IEnumerable<(int Row, int Lane)> Demands(Market market)
    {
        var slots = new int[market.CustomerCount];
        for (var slot = 0; slot < slots.Length; slot++)
        {
            slots[market.Blocks.Customer(slot / Simd.Width, slot % Simd.Width)] = slot;
        }

        return slots.SelectMany(
            _ => Enumerable.Range(0, market.Segments),
            (slot, segment) => (market.Row(slot / Simd.Width, segment), slot % Simd.Width)
        );
    }

    /// <summary>Some columns, and then the size of each.</summary>
    public static Step Stores(this Step step, Market market, int[] layout, double[] sizes)
    {
        Column[] stores = [.. Layouts.OpenColumns(layout)];
        step.List(Array.ConvertAll(stores, market.Columns.Of));
        Array.ForEach(stores, store => step.NotNegative(sizes[store.Site]));
        return step;
    }

    /// <summary>Why one layout earns no more at any sizes, against one reply.</summary>
    public static Step OfLayout(Market market, int[] layout, int[] reply)
    {
        if (market.IsCentroid)
        {
            return OfCentroidLayout(market, reply);
        }

        var step = new Step(StepKind.Layout);
        if (market.TakesWorstFuture)
        {
            step.Whole(new WorstFuture(market).Find(layout));
        }

        step.List(reply);
        var dual = new SizeDual(new double[layout.Length], 0, 0, new double[market.Levels])
        {
            PhasePrices = new double[market.Instance.Horizon?.Phases.Count(phase => phase.Budget is not null) ?? 0],
        };
        if (market.Sizes.AllAreFixed)
        {
            step.List([]);
        }
        else
        {
            var problem = new SizeProblem(market);
            problem.Load(layout);
            problem.Solve(new double[layout.Length], LayoutSizing.Exact);
            dual = problem.Dual();
            step.Stores(market, layout, dual.Sizes);
        }

        step.NotNegative(Math.Sqrt(1 - dual.Flattening)).NotNegative(dual.BudgetPrice);
        Array.ForEach([.. dual.PhasePrices, .. dual.OrderPrices], price => step.NotNegative(price));
        return step;
    }

    // It is a mixture of one strategy that never moves. No multiplier is needed, since no column is free.
    private static Step OfCentroidLayout(Market market, int[] reply)
    {
        var step = new Step(StepKind.Captures).Whole(market.Rules.Rows.Length).List([]);
        step.Whole(1).List(reply).List(reply).NotNegative(1);
        for (var customer = 0; customer < market.CustomerCount; customer++)
        {
            step.NotNegative(0);
        }

        return step.List([]).List([]);
    }
}
