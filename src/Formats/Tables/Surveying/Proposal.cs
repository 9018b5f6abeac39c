namespace Cohilp.Formats.Tables.Surveying;

/// <summary>A row of a settings table that a survey proposes.</summary>
/// <param name="Key">The setting.</param>
/// <param name="Value">Null where the user has to decide.</param>
/// <param name="Note">Why, or what to choose from.</param>
public sealed record Proposal(string Key, string? Value, string Note)
{
    /// <summary>Whether the market can be read while it is blank.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The files or headers to choose from.</summary>
    public string[] Choices { get; init; } = [];
}
