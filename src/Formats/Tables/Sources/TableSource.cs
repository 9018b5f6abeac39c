using System.Text;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>How a source is to be read.</summary>
/// <param name="IsKnown">
/// Whether a text is a header or an id that the table may hold. The delimiter is chosen by it.
/// </param>
/// <param name="Warn">Told of a guess.</param>
public sealed record ReadOptions(Func<string, bool> IsKnown, Action<string> Warn)
{
    /// <summary>The user's code page, for text that is not Unicode.</summary>
    internal Encoding? CodePage { get; init; }

    /// <summary>
    /// Only the first rows are wanted, and roughly: nothing that needs a pass over the whole source is done.
    /// </summary>
    internal bool IsGlance { get; init; }

    /// <summary>The user's choice, if any.</summary>
    internal HiddenRows? Hidden { get; init; }

    /// <summary>A sheet's rows. Hidden ones are read with a warning, unless the user has chosen.</summary>
    internal IEnumerable<GridRow> Visible(string label, IEnumerable<GridRow> rows, Func<int, bool> isHidden)
    {
        var hidden = new List<string>();
        foreach (var row in rows)
        {
            var hides = isHidden(row.Number) && row.Filled > 0;
            if (hides)
            {
                hidden.Add(Invariant($"{row.Number}"));
            }

            if (!hides || Hidden != HiddenRows.Skip)
            {
                yield return row;
            }
        }

        if (hidden.Count > 0 && Hidden is null)
        {
            Warn(
                $"{label}: hidden rows are read like the others: {Account.Some(hidden)}. To leave them out, add --set hidden=skip."
            );
        }
    }
}

/// <summary>
/// A file, sheet or layer that may be a table. It is read only when needed, and may be read more than once.
/// </summary>
/// <param name="Name">The file's name without its extension, or the sheet's or layer's.</param>
/// <param name="Label">What messages call it.</param>
/// <param name="File">The file that holds it.</param>
/// <param name="Open">Starts before its first row.</param>
public sealed record TableSource(string Name, string Label, StoredFile File, Func<ReadOptions, RowCursor> Open)
{
    internal bool IsGeodata { get; init; }
}
