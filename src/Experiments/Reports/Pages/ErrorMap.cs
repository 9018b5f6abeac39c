using System.Text.Json.Nodes;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>A fit's errors at the stores, for report.js.</summary>
internal static class ErrorMap
{
    private const string Note =
        "Each store is sized by what was observed. Orange ones do better than predicted, and blue ones worse; "
        + "the colour is full at a factor of two. Ours have a dark rim. ";

    /// <summary>It is null if no customer has coordinates.</summary>
    public static JsonObject? Of(Calibration fit, MapShapes shapes)
    {
        var instance = fit.Instance;
        Point? PlaceOf(StoreFit store) =>
            store.Store.IsOurs
                ? instance.Sites[store.Store.Index].Location
                : instance.Competitors[store.Store.Index].Location;
        var largest = Math.Max(fit.Stores.Max(store => store.Observed), double.Epsilon);
        var widest = Math.Min(36, 320 / Math.Sqrt(fit.Stores.Length));
        var stores = fit.Stores.Select(
            (store, number) =>
                new
                {
                    Id = Invariant($"{number}"),
                    Name = store.Id,
                    PlaceOf(store)?.X,
                    PlaceOf(store)?.Y,
                    Level = 0,
                    IsNew = store.Store.IsOurs,
                    Side = 6 + widest * Math.Sqrt(store.Observed / largest),
                    Colour = ColourOf(store),
                    Tip = new[]
                    {
                        store.Id,
                        $"Observed {Wording.Amount(store.Observed)}, predicted {Wording.Amount(store.Predicted)}",
                    },
                }
        );
        var more = new
        {
            Note,
            Legend = Array.Empty<object>(),
            stores,
        };
        var map = MapGeometry.Of(
            instance,
            shapes,
            customer => instance.Customers[customer].Id,
            fit.Stores.Select(PlaceOf),
            more
        );
        return map["firstView"] is null ? null : map;
    }

    private static string ColourOf(StoreFit store)
    {
        var doublings = store.Observed == store.Predicted ? 0 : Math.Log2(store.Observed / store.Predicted);
        var full = doublings > 0 ? "#e07b00" : "#2166ac";
        return Invariant($"color-mix(in srgb, {full} {100 * Math.Min(1, Math.Abs(doublings)):F0}%, white)");
    }
}
