using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Cohilp.Formats.Json;
using Cohilp.Formats.Results;
using Cohilp.Model;

namespace Cohilp.Experiments.Comparing;

/// <summary>
/// What a heuristic's command prints: JSON objects, each with the time at which it came. While the command runs, only its
/// word that it is ready is read, so that reading takes no processor from it.
/// </summary>
internal sealed partial class CommandOutput
{
    private const int MostBytes = 256 << 20;

    // The words about being ready come first, so they lie within this many characters.
    private const int LongestOpening = 256;

    private readonly Lock _lock = new();
    private readonly List<byte> _bytes = [];
    private readonly List<(int End, double Seconds)> _pieces = [];
    private string _opening = "";

    /// <summary>Whether it has said that it is still starting, and not yet that it is ready.</summary>
    public bool IsStarting { get; private set; }

    /// <summary>When it said that it is ready, in seconds from its start.</summary>
    public double? ReadyAt { get; private set; }

    public void Add(string piece, double seconds)
    {
        lock (_lock)
        {
            piece = _bytes.Count == 0 ? piece.TrimStart('\uFEFF') : piece;
            if (_bytes.Count <= MostBytes)
            {
                _bytes.AddRange(Encoding.UTF8.GetBytes(piece));
                _pieces.Add((_bytes.Count, seconds));
            }

            if (ReadyAt is null && _opening.Length < LongestOpening)
            {
                _opening += piece;
                var said = Opening().Match(_opening);
                ReadyAt = said.Groups["ready"].Success ? seconds : null;
                IsStarting = said.Groups["starting"].Success && ReadyAt is null;
            }
        }
    }

    /// <summary>The run, on a clock that starts when the command is ready.</summary>
    /// <param name="ended">When it ended, in seconds from its start.</param>
    /// <param name="wasKilled">Its last object may then be cut short, and it need have no plan.</param>
    /// <exception cref="SolverException">The output is not as it should be.</exception>
    public OutsideRun Read(double ended, bool wasKilled)
    {
        lock (_lock)
        {
            try
            {
                var run = ReadObjects(ended, wasKilled);
                return run.Plans.Length > 0 || wasKilled ? run : throw new InputException("it is empty");
            }
            catch (InputException error)
            {
                var hint = error.Message.Contains("not valid JSON", StringComparison.Ordinal)
                    ? " Standard output must hold the plans alone; print log lines on standard error."
                    : "";
                throw new SolverException($"printed no plan on standard output: {error.Message}{hint}");
            }
        }
    }

    [GeneratedRegex("""^\s*(?<starting>\{\s*"ready"\s*:\s*false\s*\}\s*)?(?<ready>\{\s*"ready"\s*:\s*true\s*\})?""")]
    private static partial Regex Opening();

    // The length of the JSON value with which the text begins, or null if it begins with none.
    private static int? LengthOfValue(ReadOnlySpan<byte> text)
    {
        try
        {
            var reader = new Utf8JsonReader(text);
            reader.Read();
            reader.Skip();
            return (int)reader.BytesConsumed;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static long? Count(double? number) =>
        number is null || (number is >= 0 and < long.MaxValue && double.IsInteger(number.Value))
            ? (long?)number
            : throw new SolverException(
                Invariant($"printed {number} as plansScored, which must be a whole number from 0")
            );

    private static (ReportedPlan Plan, long? Scored) ReadPlan(JsonValue root, double seconds)
    {
        if (root.Optional("ready") is not null)
        {
            throw new SolverException("printed ready too late or with other keys; it stands alone, before any plan");
        }

        var plan = new ReportedPlan(seconds, ResultJson.ReadPlan(root, null, null))
        {
            Claimed = root.Optional("profit")?.Number(),
        };
        return (plan, Count(root.Optional("plansScored")?.Number()));
    }

    private OutsideRun ReadObjects(double ended, bool wasKilled)
    {
        if (_bytes.Count > MostBytes)
        {
            throw new SolverException($"printed more than {MostBytes >> 20} MB; report only the plans that are better");
        }

        ReadOnlyMemory<byte> text = _bytes.ToArray();
        var start = ReadyAt ?? 0;
        var plans = new List<ReportedPlan>();
        long? scored = null;
        var piece = 0;
        var position = Opening().Match(_opening).Length;
        while (!text.Span[position..].TrimStart(" \t\r\n"u8).IsEmpty)
        {
            var length = LengthOfValue(text.Span[position..]);
            if (length is null && wasKilled)
            {
                break;
            }

            // Text that is no JSON is read all the same, for the message that names its fault.
            var end = length is null ? text.Length : position + length.Value;
            piece = _pieces.FindIndex(piece, each => each.End >= end);
            var seconds = Math.Clamp(_pieces[piece].Seconds - start, 0, Math.Max(0, ended - start));
            var read = JsonValue.Read(text[position..end], root => ReadPlan(root, seconds));
            plans.Add(read.Plan);
            scored = read.Scored ?? scored;
            position = end;
        }

        return new OutsideRun([.. plans], Math.Max(0, ended - start)) { PlansScored = scored };
    }
}
