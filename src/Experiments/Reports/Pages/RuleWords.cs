using System.Text.RegularExpressions;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The model's messages name a limit by its key, so that a file can be mended. A board knows no such keys.</summary>
public static partial class RuleWords
{
    internal static string Plain(string message) =>
        Limit()
            .Replace(message, Spelled)
            .Replace("minOpen and maxOpen", "least and most numbers of stores", StringComparison.Ordinal);

    /// <summary>One limit as a clause.</summary>
    public static string Of(string key, double value) =>
        key switch
        {
            "maxNew" => Invariant($"the limit on new stores is {value:N0}"),
            "minNew" => Invariant($"the least number of new stores is {value:N0}"),
            "maxClosed" => Invariant($"the limit on closings is {value:N0}"),
            "minOpen" => Invariant($"it needs at least {value:N0}"),
            "maxOpen" => Invariant($"it may have at most {value:N0}"),
            "maxLoss" => Invariant($"a store of today may lose at most {100 * value:0.##}%"),
            _ => Invariant($"the {key} is {value:#,0.###}"),
        };

    private static string Spelled(Match limit) =>
        Of(limit.Groups["key"].Value, double.Parse(limit.Groups["value"].Value, CultureInfo.InvariantCulture));

    [GeneratedRegex(
        @"(its )?\b(?<key>(min|max)(New|Closed|Open|Loss)) is (?<value>[0-9]+(\.[0-9]+)?(E[-+][0-9]+)?)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Limit();
}
