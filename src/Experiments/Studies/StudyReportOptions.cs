namespace Cohilp.Experiments;

/// <summary>What a study's runs are measured against.</summary>
public sealed record StudyReportOptions
{
    /// <summary>A run reaches its target when it comes within this gap of the reference. It is from 0 to below 1.</summary>
    public double Target
    {
        get;
        init => field = value is >= 0 and < 1 ? value : throw new ArgumentOutOfRangeException(nameof(Target));
    } = 0.01;

    /// <summary>
    /// Whether the exact solver that gives the references takes part in the tests of significance. Its gap is 0 by
    /// definition, so it makes the heuristics seem to differ more than they do.
    /// </summary>
    public bool TestsReference { get; init; }

    /// <summary>
    /// The path of a table with the column <c>instance</c>, and <c>optimum</c> or <c>best</c>. Its values stand in for
    /// proofs that the study has not made.
    /// </summary>
    public string? KnownValues { get; init; }

    /// <summary>How to read <see cref="KnownValues"/>, such as <c>known.best</c> for a header of your own.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = ImmutableDictionary<string, string>.Empty;
}
