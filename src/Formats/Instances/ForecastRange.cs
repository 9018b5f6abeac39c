using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats;

/// <summary>What a back-test says of a new store: four times in five, its revenue lies between two multiples of its forecast.</summary>
/// <param name="Low">The lower multiple.</param>
/// <param name="High">The higher.</param>
/// <param name="Stores">How many stores were tested.</param>
public sealed record ForecastRange(double Low, double High, int Stores)
{
    /// <summary>Its key among a market's labels.</summary>
    internal const string Key = "forecastRange";

    /// <summary>Its settings.</summary>
    internal static string[] Keys { get; } = [$"{Key}.low", $"{Key}.high", $"{Key}.stores"];

    /// <summary>Each of those with its value.</summary>
    internal IEnumerable<object?[]> Settings =>
        Keys.Zip([Low, High, Stores], (key, value) => new object?[] { key, value });

    /// <summary>Says where a forecast's range comes from, or that there is none.</summary>
    public static string Explain(ForecastRange? range) =>
        range is null
            ? "The forecast of a new store's revenue is untested, since the market has no back-test against sales."
            : Invariant(
                $"Four times in five, a new store should earn {range.Low:0.00} to {range.High:0.00} times its forecast. "
            ) + $"That comes from a back-test of {Wording.Count(range.Stores, "store")}.";

    /// <summary>Null if none of its settings is given.</summary>
    internal static ForecastRange? Read(Func<string, Setting?> setting) =>
        Array.ConvertAll(Keys, key => setting(key)) switch
        {
            [{ } low, { } high, { } stores] => Checked(low.Number(), high.Number(), stores.Whole(), low.Fault),
            var some when some.OfType<Setting>().FirstOrDefault() is { } one => throw one.Fault(
                $"a range needs all of {string.Join(", ", Keys)}"
            ),
            _ => null,
        };

    internal static ForecastRange Checked(double low, double high, int stores, Func<string, InputException> fault) =>
        low >= 0 && high >= low && high <= Limits.Magnitude && stores > 0
            ? new ForecastRange(low, high, stores)
            : throw fault("a range needs 0 <= low <= high, and at least one store");

    /// <summary>Whether a setting changes how customers choose, so that the back-test was of another market.</summary>
    internal static bool IsOutdatedBy(Setting setting)
    {
        var words = Spelling.Key(setting.Key).Split('.');
        return words[0] is "decay" or "choice" or "attributeweights" or "metric" or "hierarchy"
            || words[^1] == "appeal";
    }
}
