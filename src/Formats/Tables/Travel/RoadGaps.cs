using Cohilp.Formats.Messages;
using Cohilp.Formats.Roads.Reading;
using Cohilp.Formats.Roads.Trips;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>Asks about an extract that was cut so that its ways have gaps, if those change the market's trips.</summary>
internal static class RoadGaps
{
    private const int SampledStores = 16;

    // Every cut extract has gaps at its edge. Below this they matter less than the error of the speeds.
    private const double LeastChange = 0.1;

    public static void Check(RoadSource source, Router router, InstanceParts parts, Point[] stores, Account account)
    {
        var gaps = router.Roads.Network.Gaps;
        if (gaps == 0 || source.AreGapsSettled)
        {
            return;
        }

        Point[] customers = [.. parts.Customers.Select(customer => customer.Location.GetValueOrDefault())];
        Point[] sample = [.. stores.Where((_, n) => n % Math.Max(1, stores.Length / SampledStores) == 0)];
        var bridged = new Router(source.Prepare(bridgesGaps: true), TravelProfile.OffRoadSpeed(source.Mode), customers);
        var trips = router
            .MinutesTo(sample)
            .SelectMany(row => row)
            .Zip(bridged.MinutesTo(sample).SelectMany(row => row));
        var saved = trips
            .Where(trip => trip.First > 0 && double.IsFinite(trip.Second))
            .Select(trip => 1 - (trip.Second / trip.First))
            .DefaultIfEmpty()
            .Average();
        if (saved > LeastChange)
        {
            account.Ask(
                $"{source.Label}: nodes are missing in the middle of {Wording.Count(gaps, "road")}, "
                    + Invariant(
                        $"and trips would be {100 * saved:F0}% shorter with them. Take a wider extract, or one with complete ways."
                    ),
                new Remedy("those roads may go straight on", "roads.gaps", "bridge"),
                new Remedy("they are cut there", "roads.gaps", "keep")
            );
        }
    }
}
