namespace Cohilp.Experiments.Reports.Pages;

/// <summary>What only the live map knows of a plan.</summary>
/// <param name="Name">The scenario's name.</param>
/// <param name="Date">The day that the figures are from.</param>
/// <param name="Conditions">The user's own limits, pins and bans, each as a sentence.</param>
/// <param name="BrokenRules">All that the plan breaks, also among those conditions.</param>
/// <param name="HoldsSteps">Whether the solver had to keep some of the user's steps.</param>
public sealed record ScenarioStory(
    string Name,
    DateOnly Date,
    string[] Conditions,
    string[] BrokenRules,
    bool HoldsSteps
);
