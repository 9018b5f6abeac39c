namespace Cohilp.Formats.Tables.Sources;

/// <summary>What becomes of the rows that a sheet hides, by hand or with a filter.</summary>
internal enum HiddenRows
{
    Read,
    Skip,
}
