using System.Text.RegularExpressions;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>A test of one column, such as <c>county = 081|075</c> or <c>floor area >= 400</c>.</summary>
internal sealed partial class Condition
{
    private readonly string _operator;

    // What a comparison is with: a number, or else a day.
    private readonly double _limit;
    private readonly DateOnly? _day;

    private Condition(Setting setting, string text)
    {
        if (Form().Match(text) is not { Success: true } parts)
        {
            throw setting.Fault($"{Wording.Quote(text)} is not a header, one of = != ^= ~ !~ < <= > >=, and a value");
        }

        Header = parts.Groups["header"].Value.Trim();
        _operator = parts.Groups["operator"].Value;
        Values = parts.Groups["values"].Value.Split('|', StringSplitOptions.TrimEntries);

        // A comparison may let blanks pass as well.
        var limit = string.Join('|', Values.Where(value => value.Length > 0));
        _day = DateOnly.TryParseExact(
            limit,
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        )
            ? day
            : null;
        if (
            IsComparison
            && _day is null
            && !double.TryParse(limit, NumberStyles.Float, CultureInfo.InvariantCulture, out _limit)
        )
        {
            throw setting.Fault(
                $"{Wording.Quote(text)} does not end in a number with a decimal point, or a date such as 2024-12-31"
            );
        }
    }

    public string Header { get; }

    /// <summary>The alternatives. An empty one stands for a blank cell.</summary>
    public string[] Values { get; }

    public bool IsComparison => _operator[0] is '<' or '>';

    public bool IsNegated => _operator[0] == '!';

    /// <summary>The conditions of a setting, all of which must hold.</summary>
    public static Condition[] AllOf(Setting? setting) =>
        setting is null or { IsNone: true }
            ? []
            : Array.ConvertAll(setting.Items(), text => new Condition(setting, text));

    /// <param name="field">The column that the header names.</param>
    /// <param name="row">The row.</param>
    public bool Holds(Field field, GridRow row)
    {
        if (!IsComparison)
        {
            var text = field.OptionalText(row) ?? "";
            return Values.Any(value => Matches(text, value)) != IsNegated;
        }

        return Compare(field, row) is not { } order
            ? Values.Contains("")
            : _operator switch
            {
                "<" => order < 0,
                "<=" => order <= 0,
                ">" => order > 0,
                _ => order >= 0,
            };
    }

    /// <summary>Whether a cell's text is what one of the <see cref="Values"/> asks for, before any negation.</summary>
    public bool Matches(string text, string value) =>
        _operator switch
        {
            _ when value.Length == 0 => text.Length == 0 || MissingValues.Is(text),
            "^=" => text.StartsWith(value, StringComparison.OrdinalIgnoreCase),
            "~" or "!~" => text.Contains(value, StringComparison.OrdinalIgnoreCase),
            _ => AreSame(text, value),
        };

    /// <summary>Its text in a setting, with other values.</summary>
    public string With(IEnumerable<string> values) => $"{Header} {_operator} {string.Join('|', values)}";

    // A spreadsheet turns the code 081 into 81, and pandas into 81.0.
    private static bool AreSame(string text, string value) =>
        text.Equals(value, StringComparison.OrdinalIgnoreCase)
        || (
            long.TryParse(NumberText.WithoutZeroDecimals(text), CultureInfo.InvariantCulture, out var first)
            && long.TryParse(value, CultureInfo.InvariantCulture, out var second)
            && first == second
        );

    [GeneratedRegex(
        @"^(?<header>.+?)(?<operator>!=|!~|\^=|<=|>=|==?|~|<|>)(?<values>.*)$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form();

    // Null for a blank.
    private int? Compare(Field field, GridRow row)
    {
        if (_day is not { } day)
        {
            return field.OptionalNumber(row)?.CompareTo(_limit);
        }

        if (field.OptionalText(row) is not { } text || MissingValues.Is(text))
        {
            return null;
        }

        int[] orders =
        [
            .. DateText
                .Readings(row[field.Index.GetValueOrDefault()])
                .Select(own => Math.Sign(own.CompareTo(day)))
                .Distinct(),
        ];
        return orders switch
        {
            [var only] => only,
            [] => throw field.Fault(row, $"{Wording.Quote(text)} is not a date such as 2024-12-31"),
            _ => throw field.Fault(
                row,
                $"{Wording.Quote(text)} could have its day or its month first; write dates as 2024-12-31"
            ),
        };
    }
}
