using System.Buffers;
using System.Numerics;

namespace Cohilp.Exact.BranchAndBound.Certificates;

/// <summary>The kinds of step, with the numbers that docs/certificate-format.md gives them.</summary>
internal enum StepKind
{
    End,
    Close,
    SplitColumn,
    SplitSize,
    Layout,
    Envelopes,
    Tangents,
    Sets,
    Mixture,
    Regions,
    Captures,
}

/// <summary>One step of a certificate, with its numbers in the file's own encoding.</summary>
internal sealed class Step(StepKind kind)
{
    private const int LongestWhole = 10;
    private const int DigitsOfADouble = 52;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public StepKind Kind => kind;

    public ReadOnlySpan<byte> Bytes => _bytes.WrittenSpan;

    /// <summary>Holds numbers that are no step of their own.</summary>
    public static Step Data() => new(StepKind.End);

    public Step Append(ReadOnlySpan<byte> bytes)
    {
        _bytes.Write(bytes);
        return this;
    }

    public Step Whole(long value)
    {
        var space = _bytes.GetSpan(LongestWhole);
        var length = 0;
        for (; value >= 0x80; value >>= 7)
        {
            space[length++] = (byte)(value | 0x80);
        }

        space[length++] = (byte)value;
        _bytes.Advance(length);
        return this;
    }

    public Step List(ReadOnlySpan<int> values)
    {
        Whole(values.Length);
        foreach (var value in values)
        {
            Whole(value);
        }

        return this;
    }

    /// <summary>Any multiplier is valid, so one that the steps have sent astray is simply cut back.</summary>
    public Step Number(double value)
    {
        const double Largest = 1e100;
        if (value == 0 || double.IsNaN(value))
        {
            return Whole(0);
        }

        value = Math.Clamp(value, -Largest, Largest);
        var exponent = Math.ILogB(value) - DigitsOfADouble;
        var digits = (long)Math.ScaleB(value, -exponent);
        var zeros = BitOperations.TrailingZeroCount(digits);
        return Signed(digits >> zeros).Signed(exponent + zeros);
    }

    public Step NotNegative(double value) => Number(Math.Max(0, value));

    private Step Signed(long value) => Whole(value >= 0 ? 2 * value : -2 * value - 1);
}
