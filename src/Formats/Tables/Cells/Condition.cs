using System.Text.RegularExpressions;
using Cohilp.Common;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>A test of one column, such as <c>county = 081|075</c> or <c>floor area >= 400</c>.</summary>
internal sealed partial class Condition
{
    private readonly string _operator;
    private readonly string[] _values;
    private readonly double _limit;

    private Condition(Setting setting, string text)
    {
        if (Form().Match(text) is not { Success: true } parts)
        {
            throw setting.Fault($"{Wording.Quote(text)} is not a header, one of = != ^= ~ < <= > >=, and a value");
        }

        Header = parts.Groups["header"].Value.Trim();
        _operator = parts.Groups["operator"].Value;
        _values = parts.Groups["values"].Value.Split('|', StringSplitOptions.TrimEntries);
        if (
            IsNumeric
            && !double.TryParse(
                parts.Groups["values"].Value,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out _limit
            )
        )
        {
            throw setting.Fault($"{Wording.Quote(text)} does not end in a number with a decimal point");
        }
    }

    public string Header { get; }

    private bool IsNumeric => _operator[0] is '<' or '>';

    /// <summary>The conditions of a setting, all of which must hold.</summary>
    public static Condition[] AllOf(Setting? setting) =>
        setting is null or { IsNone: true }
            ? []
            : Array.ConvertAll(setting.Items(), text => new Condition(setting, text));

    /// <param name="field">The column that the header names.</param>
    /// <param name="row">The row.</param>
    public bool Holds(Field field, GridRow row)
    {
        if (IsNumeric)
        {
            // A blank fails every comparison.
            var number = field.OptionalNumber(row);
            return _operator switch
            {
                "<" => number < _limit,
                "<=" => number <= _limit,
                ">" => number > _limit,
                _ => number >= _limit,
            };
        }

        var text = field.OptionalText(row) ?? "";
        return _operator switch
        {
            "^=" => _values.Any(value => text.StartsWith(value, StringComparison.OrdinalIgnoreCase)),
            "~" => _values.Any(value => text.Contains(value, StringComparison.OrdinalIgnoreCase)),
            "!=" => !_values.Any(value => AreSame(text, value)),
            _ => _values.Any(value => AreSame(text, value)),
        };
    }

    // A spreadsheet turns the code 081 into 81, and pandas into 81.0.
    private static bool AreSame(string text, string value) =>
        text.Equals(value, StringComparison.OrdinalIgnoreCase)
        || (
            long.TryParse(NumberText.WithoutZeroDecimals(text), CultureInfo.InvariantCulture, out var first)
            && long.TryParse(value, CultureInfo.InvariantCulture, out var second)
            && first == second
        );

    [GeneratedRegex(@"^(?<header>.+?)(?<operator>!=|\^=|<=|>=|==?|~|<|>)(?<values>.*)$", RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
