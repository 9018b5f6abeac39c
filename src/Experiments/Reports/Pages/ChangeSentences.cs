using Cohilp.Model;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>A sentence for each store that a plan opens, changes or closes.</summary>
public sealed class ChangeSentences(PlanDetails details, PlaceNames names, Money money)
{
    public IEnumerable<string> Ours()
    {
        var opened = details.Plan.Facilities.Where(
            (store, n) => details.RevenueBefore[n] is null && store.Replaces is null
        );
        return opened.OrderByDescending(store => store.Revenue).Select(Opening).Concat(details.Changes.Select(Change));
    }

    public IEnumerable<string> OfRivals() =>
        [
            .. details.RemovedCompetitors.Select(rival => $"{names.Rival(rival)} closes."),
            .. details.AddedCompetitors.Select(rival =>
                $"A rival opens at {names.Rival(rival)}, with {Kind(rival.Level, rival.Attractiveness)}."
            ),
        ];

    private static string Size(double attractiveness) => Invariant($"{attractiveness:#,0.##}");

    private string Kind(int level, double size) =>
        details.Instance.Levels.Length > 1
            ? $"size {Size(size)} ({details.Instance.LevelName(level)})"
            : $"size {Size(size)}";

    private string Kind(FacilityOutcome store) =>
        Kind(store.Level, store.Attractiveness) + (store.Design is null ? "" : $" and the design {store.Design}");

    private string Opening(FacilityOutcome store) =>
        $"Open {names.Site(store.Site)}, with {Kind(store)}. It takes in {money.Of(store.Revenue)}.";

    private string Change(StoreChange change)
    {
        var (before, name) = (change.Before, names.Site(change.Before.Site));
        if (change.After is not { } after)
        {
            return $"Close {name}, which takes in {money.Of(before.Revenue)} today, for a profit of {money.Of(details.Plan.Margin * before.Revenue - before.Cost)}.";
        }

        var (was, becomes) = (Kind(before), Kind(after));
        var resize = was == becomes ? "" : $" from {was} to {becomes}";
        var action = change.Kind switch
        {
            ChangeKind.Moves =>
                $"Move {name} to {Destination(after.Site, name)}{(resize == "" ? "" : $", and change it{resize}")}",
            ChangeKind.Grows => $"Enlarge {name}{resize}",
            ChangeKind.Shrinks => $"Shrink {name}{resize}",
            _ => $"Refit {name}",
        };
        return $"{action}. Its revenue goes from {money.Of(before.Revenue)} to {money.Of(after.Revenue)}.";
    }

    private string Destination(string site, string nameBefore) =>
        names.Site(site) == nameBefore && details.Instance.Sites.First(other => other.Id == site).Location is { } place
            ? names.Place(place)
            : names.Site(site);
}
