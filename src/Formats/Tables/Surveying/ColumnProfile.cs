using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;

namespace Cohilp.Formats.Tables.Surveying;

/// <summary>What one column of a raw table holds.</summary>
internal sealed class ColumnProfile
{
    private const int MostKinds = 60;

    public ColumnProfile(Table table, int column)
    {
        Header = table.Headers[column].Text;
        string[] texts =
        [
            .. table
                .Rows.Select(row => row[column].Text.Trim())
                .Where(text => text.Length > 0 && !MissingValues.Is(text)),
        ];
        Values = [.. texts.CountBy(text => text).OrderByDescending(value => value.Value)];
        IsUnique = Values.Length == table.Rows.Count;
        Numbers =
        [
            .. texts.Select(NumberText.Readings).Select(both => both.WithPoint ?? both.WithComma).OfType<double>(),
        ];
        IsNumeric = texts.Length > 0 && Numbers.Length == texts.Length;
        HasKinds = Values.Length > 1 && 2 * Values.Length <= texts.Length && (!IsNumeric || Values.Length <= MostKinds);
    }

    public string Header { get; }

    /// <summary>Each text with its count, the most common first.</summary>
    public KeyValuePair<string, int>[] Values { get; }

    public double[] Numbers { get; }

    /// <summary>Whether every row has a value of its own, as an id does.</summary>
    public bool IsUnique { get; }

    public bool IsNumeric { get; }

    /// <summary>Whether it sorts the rows into kinds, such as brands or counties.</summary>
    public bool HasKinds { get; }

    /// <summary>Large negative numbers in a column of amounts, by which agencies mean "no value".</summary>
    public IEnumerable<double> Codes =>
        Numbers.Any(number => number is < 0 and > -999)
            ? []
            : Numbers.Where(number => number <= -999 && IsRepdigit(number)).Distinct();

    public bool Mentions(params string[] words) =>
        words.Any(word => Spelling.Key(Header).Contains(word, StringComparison.Ordinal));

    public string Examples() => Account.Some(Values.Select(value => Invariant($"{value.Key} ({value.Value:N0})")), 8);

    private static bool IsRepdigit(double number) => Invariant($"{-number}").Distinct().Count() == 1;
}
