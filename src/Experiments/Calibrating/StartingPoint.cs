using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// Mild values in the market's own units. The user's may be so steep that every share is 0 or 1, which gives a fit
/// nothing to follow.
/// </summary>
internal static class StartingPoint
{
    private const int SampledBlocks = 20;

    // The offset starts at this share of a typical distance, and the outside at this share of the stores' pull.
    private const double Small = 0.1;

    public static double[] Of(StoreSet stores, Parameters parameters)
    {
        var market = stores.Market;
        var numbers = parameters.AsGiven();
        int[] blocks =
        [
            .. Enumerable.Range(0, SampledBlocks).Select(n => n * market.Blocks.Count / SampledBlocks).Distinct(),
        ];
        var distance = blocks
            .SelectMany(block => stores.Keys.Select((_, store) => market.Competitors.QuickDistance(block, store)[0]))
            .Where(value => value > 0 && double.IsFinite(value))
            .UpperMedian()
            ?? 1;
        void Set(string key, Func<double> number)
        {
            if (parameters.IndexOf(key) is >= 0 and var k)
            {
                numbers[k] = number();
            }
        }

        Set(Parameters.Exponent, () => stores.Instance.Decay.Function == DecayFunction.Power ? 1 : 1 / distance);
        Set(Parameters.Offset, () => Math.Log(Small * distance));
        Set(Parameters.SizeExponent, () => 1);
        Set(Parameters.Outside, () =>
            Math.Log(Small) + TypicalLogPull(new RowModel(stores, parameters, numbers), blocks, market)
        );
        return numbers;
    }

    private static double TypicalLogPull(RowModel model, int[] blocks, Market market) =>
        blocks
            .Select(block =>
            {
                model.MoveTo(market.Row(block, 0));
                return model.LogTotal[0];
            })
            .Where(double.IsFinite)
            .UpperMedian()
        ?? 0;
}
