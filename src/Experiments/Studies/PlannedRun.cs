using Cohilp.Model;

namespace Cohilp.Experiments.Studies;

/// <summary>A run that a study calls for.</summary>
public sealed record PlannedRun(
    Instance Instance,
    string InstanceHash,
    ISolver Solver,
    int Seed,
    string Settings,
    string File
);
