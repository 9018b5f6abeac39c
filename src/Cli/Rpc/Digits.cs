using System.Text;
using Cohilp.Formats.Json;
using Cohilp.Model.Plans;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Rpc;

/// <summary>A plan vector as a text, with a digit for each entry. Lists of numbers would take longer to send than to score.</summary>
internal static class Digits
{
    public static string Of(byte[] levels) =>
        Encoding.ASCII.GetString(Array.ConvertAll(levels, level => (byte)('0' + level)));

    public static byte[] Read(JsonValue value, PlanVectors vectors)
    {
        var digits = value.Text();
        return FaultOf(digits, vectors) is { } fault ? throw value.Fault(fault) : Levels(digits);
    }

    /// <summary>Reads plans between spaces.</summary>
    public static List<byte[]> ReadAll(JsonValue value, PlanVectors vectors)
    {
        var text = value.Text().AsSpan();
        var plans = new List<byte[]>();
        foreach (var plan in text.Split(' '))
        {
            if (FaultOf(text[plan], vectors) is { } fault)
            {
                throw value.Fault($"plan {plans.Count}: {fault}");
            }

            plans.Add(Levels(text[plan]));
        }

        return plans;
    }

    private static string? FaultOf(ReadOnlySpan<char> digits, PlanVectors vectors)
    {
        var entries = vectors.Entries;
        var highest = vectors.Prepared.Instance.Levels.Length;
        if (digits.Length != entries.Length)
        {
            return $"a plan of this market has {Wording.Count(entries.Length, "entry", "entries")}, but this has {digits.Length}";
        }

        return digits.IndexOfAnyExceptInRange('0', (char)('0' + highest)) is >= 0 and var wrong
            ? $"entry {wrong}, site {Wording.Quote(entries[wrong].Id)}, must be a level from 1 to {highest}, or 0 for no store"
            : null;
    }

    private static byte[] Levels(ReadOnlySpan<char> digits)
    {
        var levels = new byte[digits.Length];
        for (var entry = 0; entry < levels.Length; entry++)
        {
            levels[entry] = (byte)(digits[entry] - '0');
        }

        return levels;
    }
}
