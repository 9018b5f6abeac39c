using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>
/// Where a table of distances keeps what. In a long table each row is a pair; in a wide one each cell is.
/// </summary>
/// <param name="Header">The header, lined up with the data. It has no cells if there is none.</param>
/// <param name="FirstData">How many rows come before the data.</param>
/// <param name="From">The column of each row's first id.</param>
internal sealed record DistanceLayout(GridRow Header, int FirstData, int From)
{
    private const string PairSeparator = " - ";

    /// <summary>
    /// For a long table, the column of the second id. It equals <see cref="From"/> where one cell has both.
    /// </summary>
    public int? To { get; init; }

    /// <summary>For a long table, the column of the distance.</summary>
    public int Measure { get; init; }

    /// <summary>For a wide table, the columns whose headers are ids.</summary>
    public (int Column, NamedPlace Place)[] Columns { get; init; } = [];

    /// <summary>
    /// The two places in a name such as "North - Mill", as ArcGIS writes it; null unless just one split fits.
    /// </summary>
    public static (NamedPlace From, NamedPlace To)? Split(ReadOnlySpan<char> name, PlaceIds ids)
    {
        (NamedPlace, NamedPlace)? found = null;
        var count = 0;
        for (var at = 0; at + PairSeparator.Length < name.Length; at++)
        {
            if (
                name[at..].StartsWith(PairSeparator)
                && ids[name[..at]] is { IsKnown: true } from
                && ids[name[(at + PairSeparator.Length)..]] is { IsKnown: true } to
            )
            {
                found = (from, to);
                count++;
            }
        }

        return count == 1 ? found : null;
    }

    public string NameOf(int column) =>
        Header[column].IsBlank ? Invariant($"{column + 1}") : Wording.Quote(Header[column].Text.Trim());
}
