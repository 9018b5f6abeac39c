using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Benchmarks;

/// <summary>The lines of a benchmark file, each a row of numbers. Every complaint names the line.</summary>
internal sealed class NumberLines(string text)
{
    private readonly Queue<(int Index, string Item)> _lines = new(
        text.ReplaceLineEndings("\n").Split('\n').Index().Where(line => !string.IsNullOrWhiteSpace(line.Item))
    );
    private int _line;

    /// <summary>A row whose fields are named, between spaces.</summary>
    public double[] Next(string what, string fields) => Next(what, fields.Split(' ').Length, $"\"{fields}\"");

    public double[] Next(string what, int count) => Next(what, count, Wording.Count(count, "number"));

    /// <summary>A row that has a word before those fields.</summary>
    public double[] NextMarked(string mark, string what, string fields) =>
        NextValues(what) is [var first, .. var values] && first == mark && values.Length == fields.Split(' ').Length
            ? Array.ConvertAll(values, Parse)
            : throw Fault($"expected {what} as \"{mark} {fields}\"");

    /// <summary>The first numbers of a row, whatever follows them.</summary>
    public double[] NextBeginning(string what, int count) =>
        NextValues(what) is var values && values.Length >= count
            ? Array.ConvertAll(values[..count], Parse)
            : throw Fault($"expected {what} to begin with {Wording.Count(count, "number")}");

    public bool IsNextMarked(string mark) => _lines.TryPeek(out var next) && ValuesOf(next.Item)[0] == mark;

    /// <summary>A value of the last row as a count.</summary>
    public int Count(double value, int limit, int least = 0) =>
        value >= least && value <= limit && value == (int)value
            ? (int)value
            : throw Fault(Invariant($"{value} is not a count from {least} to the limit of {limit:N0}"));

    /// <summary>Whether the next row has exactly these numbers.</summary>
    public bool IsNext(double[] numbers) =>
        _lines.TryPeek(out var next)
        && ValuesOf(next.Item).SequenceEqual(numbers.Select(number => Invariant($"{number}")));

    public void ExpectEnd()
    {
        if (_lines.TryPeek(out var extra))
        {
            throw new InputException($"line {extra.Index + 1}: there are more lines than the header announces");
        }
    }

    public InputException Fault(string cause) => new($"line {_line + 1}: {cause}");

    private static string[] ValuesOf(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private double[] Next(string what, int count, string form)
    {
        var values = NextValues(what);
        return values.Length == count
            ? Array.ConvertAll(values, Parse)
            : throw Fault($"expected {what} as {form}, but found {Wording.Count(values.Length, "value")}");
    }

    private string[] NextValues(string what)
    {
        (_line, var line) = _lines.TryDequeue(out var next) ? next : throw Fault($"the file ends before {what}");
        return ValuesOf(line);
    }

    private double Parse(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Fault($"{Wording.Quote(value)} is not a number");
}
