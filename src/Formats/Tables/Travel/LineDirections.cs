using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>Which way each line of a layer may be travelled, in the words of OpenStreetMap's tag <c>oneway</c>.</summary>
internal sealed class LineDirections
{
    public const string Closed = "closed";

    private const string Both = "no";
    private const string Forward = "yes";
    private const string Backward = "-1";

    private static readonly string[] HeaderWords = ["dir", "oneway", "flow", "sens", "richtung", "einbahn"];

    private readonly Field _field;

    public LineDirections(Table table)
    {
        _field = table["direction"];
        if (_field.Index is null)
        {
            AskAboutOtherColumns(table);
        }
        else if (_field.Lookup is null)
        {
            AskAboutLetters(table);
        }
    }

    /// <summary>Null for a blank, which leaves it to the kind of road.</summary>
    public string? OnewayOf(GridRow row)
    {
        if (_field.OptionalText(row) is not { } text || MissingValues.Is(text))
        {
            return null;
        }

        // Among the unknown ones is N, which is "closed" to ArcGIS and "no" to others.
        return Meaning(text)
            ?? throw _field.Fault(
                row,
                $"{Wording.Quote(text)} is not both, forward, backward or closed. "
                    + "Say what each value means, as in --set 'roads.lookup.direction=N: closed; Y: forward'"
            );
    }

    private static string? Meaning(string text) =>
        NumberText.WithoutZeroDecimals(text.Trim()).ToUpperInvariant() switch
        {
            "BOTH" or "B" or "NO" or "FALSE" or "0" or "ALTERNATING" => Both,
            "FORWARD" or "FT" or "F" or "YES" or "TRUE" or "1" => Forward,
            "BACKWARD" or "TF" or "T" or "-1" => Backward,
            "CLOSED" => Closed,
            "REVERSIBLE" => "reversible",
            _ => null,
        };

    // The N, S, E and W of a street's name are no directions of travel.
    private static void AskAboutOtherColumns(Table table)
    {
        foreach (
            var column in table.Matches(header =>
                HeaderWords.Any(word => Spelling.Key(header.Text).Contains(word, StringComparison.Ordinal))
            )
        )
        {
            if (
                table.Rows.Exists(row =>
                    Meaning(row[column].Text) is Forward or Backward || YesOrNo.Of(row[column].Text) == true
                )
            )
            {
                table.AskAbout(
                    column,
                    "is not read, so every road is two-way",
                    new Remedy("it gives one-way streets", "roads.direction", table.Headers[column].Text)
                );
            }
        }
    }

    // Where F and T mean "from" and "to", some roads are two-way. Without such a road, they may be false and true.
    private void AskAboutLetters(Table table)
    {
        if (table.Rows.TrueForAll(row => _field.OptionalText(row) is "F" or "T" or "f" or "t"))
        {
            table.Set.Account.Ask(
                $"{table.Place(null, _field.Index)}: it holds only \"F\" and \"T\", so no road would be two-way.",
                new Remedy("they say whether a road is one-way", "roads.lookup.direction", "F: both; T: forward"),
                new Remedy("they are directions", "roads.lookup.direction", "F: forward; T: backward")
            );
        }
    }
}
