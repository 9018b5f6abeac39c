using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Experiments.Reports.Pages;

namespace Cohilp.Cli.Serve.Views;

/// <summary>Steps as a planner would say them.</summary>
internal static class StepSentences
{
    public static string Of(PlayedStep played, ScoredScenario scenario)
    {
        var (step, key, _) = played;
        var names = scenario.Market.Names;
        var place = step.Place() is { } point ? names.Place(point) : null;
        var store = key is null ? step.Name ?? place : scenario.NameOf(key);
        var level =
            scenario.Market.Catalogue.Market.Levels.Length > 1 && step.Level is not null ? $" as {step.Level}" : "";
        var size = Invariant($"size {step.Size:#,0.##}");
        return step.Kind switch
        {
            StepKind.Open =>
                $"Open {store}{level}{(step.Design is null ? "" : $" in the design {step.Design}")}{(step.Size is null ? "" : $", with {size}")}{(step.Year is null ? "" : $", in year {step.Year}")}.",
            StepKind.Schedule => $"Open {store} in year {step.Year}.",
            StepKind.Close => $"Close {store}.",
            StepKind.Resize => $"Give {store} the {size}.",
            StepKind.Move => $"Move {store} to {place}.",
            StepKind.Redesign => $"Give {store} the design {step.Design}.",
            StepKind.Pin => $"Pin {store}.",
            StepKind.Ban => $"Ban {store}.",
            StepKind.AddRival => $"A rival opens at {place ?? names.Site(step.Name ?? "")}{level}, with {size}.",
            StepKind.RemoveRival => $"The rival {RivalName(key, scenario) ?? store} closes.",
            _ => OfLimit(step.Name ?? "", step.Size),
        };
    }

    public static string OfLimit(string key, double? value)
    {
        var subject = key switch
        {
            "maxNew" => "new stores",
            "maxLoss" => "what a store of today may lose",
            _ => $"the {key}",
        };
        var clause = value is { } limit ? RuleWords.Of(key, limit) : $"there is no limit on {subject}";
        return $"{char.ToUpperInvariant(clause[0])}{clause[1..]}.";
    }

    private static string? RivalName(string? key, ScoredScenario scenario) =>
        scenario.Market.Catalogue.Market.Competitors.FirstOrDefault(rival => rival.Id == key) is { } found
            ? scenario.Market.Names.Rival(found)
            : null;
}
