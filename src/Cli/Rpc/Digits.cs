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
        var highest = vectors.Prepared.Instance.Levels.Length;
        if (digits.Length != vectors.Entries.Length)
        {
            throw value.Fault(
                $"a plan of this market has {Wording.Count(vectors.Entries.Length, "entry", "entries")}, but this has {digits.Length}"
            );
        }

        if (digits.AsSpan().IndexOfAnyExceptInRange('0', (char)('0' + highest)) is >= 0 and var wrong)
        {
            throw value.Fault(
                $"entry {wrong}, site {Wording.Quote(vectors.Entries[wrong].Id)}, must be a level from 1 to {highest}, or 0 for no store"
            );
        }

        var levels = new byte[digits.Length];
        for (var entry = 0; entry < levels.Length; entry++)
        {
            levels[entry] = (byte)(digits[entry] - '0');
        }

        return levels;
    }
}
