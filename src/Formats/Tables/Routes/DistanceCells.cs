using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>
/// Reads the cells of one pass over a table of distances. A number such as 1,234 is read with the mark that the pass
/// assumes, while the evidence is gathered that shows afterwards whether that was right.
/// </summary>
internal sealed class DistanceCells(
    DecimalMark assumed,
    MissingCodes codes,
    Func<int, int, string, InputException> fault
)
{
    // Routing tools write the largest whole number, or the largest float or double, where there is no route.
    private const double LargestInteger = int.MaxValue;
    private const double AboutLargestFloat = 3.4e38;

    // A whole number of up to 15 digits is exact, and so is its quotient by a power of ten, when rounded.
    private const int MostExactDigits = 15;

    private static readonly string[] NoRoute = ["inf", "infinity", "#n/a", "unreachable", "nat", ""];
    private static readonly double[] PowersOfTen =
    [
        .. Enumerable.Range(0, MostExactDigits + 1).Select(power => Math.Round(Math.Pow(10, power))),
    ];

    /// <summary>The marks that the numbers so far prove.</summary>
    public DecimalMark Evidence { get; private set; }

    /// <summary>The first number that could be read two ways, one with a comma before any other.</summary>
    public (int Row, int Column, string Text)? InDoubt { get; private set; }

    /// <summary>A number that stood for no route, if there was one.</summary>
    public double? Marker { get; private set; }

    /// <summary>Whether a number other than 0 had no mark at all.</summary>
    public bool HasWholeNumbers { get; private set; }

    public bool HasDurations { get; private set; }

    public bool HasNumbers { get; private set; }

    /// <summary>Infinite where there is no route.</summary>
    public double Read(RowCursor row, int column)
    {
        var text = row.TextAt(column);
        var distance = row.NumberAt(column) ?? Plain(text, row, column) ?? Other(row, column);
        if (codes.Has(distance))
        {
            return double.PositiveInfinity;
        }

        if (distance is LargestInteger or (>= AboutLargestFloat and < double.PositiveInfinity))
        {
            Marker = distance;
            return double.PositiveInfinity;
        }

        return distance is (>= 0 and <= Limits.Magnitude) or double.PositiveInfinity
            ? distance
            : throw fault(
                row.Number,
                column,
                Invariant($"a distance lies between 0 and 1e30, but this is {distance}. ")
                    + Invariant($"If it is a code for no route, add --set distances.missing={distance}")
            );
    }

    // Digits with at most one mark, which is nearly every cell.
    private double? Plain(ReadOnlySpan<char> text, RowCursor row, int column)
    {
        var mark = -1;
        var digits = 0UL;
        for (var at = 0; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                digits = unchecked(10 * digits + (ulong)(text[at] - '0'));
            }
            else if (text[at] is '.' or ',' && mark < 0 && at > 0)
            {
                mark = at;
            }
            else
            {
                return null;
            }
        }

        if (text.IsEmpty || (text.Length > MostExactDigits && mark >= 0 && text[mark] == ','))
        {
            return null;
        }

        HasNumbers = true;
        HasWholeNumbers |= mark < 0 && digits > 0;
        var decimals = mark < 0 ? 0 : text.Length - mark - 1;
        if (mark >= 0)
        {
            var own = text[mark] == '.' ? DecimalMark.Point : DecimalMark.Comma;
            var couldBeThousands = decimals == 3 && mark <= 3 && text[0] != '0';
            if (couldBeThousands)
            {
                Gap(text, row, column);
                return own == assumed ? digits / PowersOfTen[decimals] : digits;
            }

            Evidence |= own;
        }

        return text.Length <= MostExactDigits
            ? digits / PowersOfTen[decimals]
            : double.Parse(text, CultureInfo.InvariantCulture);
    }

    private double Other(RowCursor row, int column)
    {
        if (row.TextAt(column).IsWhiteSpace())
        {
            return double.PositiveInfinity;
        }

        var cell = row.CellAt(column);
        if (cell.Fault is not null)
        {
            throw fault(row.Number, column, cell.Fault);
        }

        if (MissingValues.Is(cell.Text) || codes.Has(cell.Text) || NoRoute.Contains(Spelling.Key(cell.Text)))
        {
            return double.PositiveInfinity;
        }

        var (withPoint, withComma) = NumberText.Readings(cell.Text);
        if (withPoint is null && withComma is null)
        {
            HasDurations = true;
            var hint =
                cell.Text.Count(':'.Equals) == 1
                    ? "; write a time as h:mm:ss, since this could be hours or minutes"
                    : "";
            return Durations.Minutes(cell.Text)
                ?? throw fault(row.Number, column, $"{Wording.Quote(cell.Text)} is not a number{hint}");
        }

        HasNumbers = true;
        Evidence |= NumberText.Evidence(cell.Text);
        if (withPoint is { } point && withComma is { } comma && point != comma)
        {
            Gap(cell.Text, row, column);
            return assumed == DecimalMark.Point ? point : comma;
        }

        return withPoint ?? withComma.GetValueOrDefault();
    }

    private void Gap(ReadOnlySpan<char> text, RowCursor row, int column)
    {
        if (InDoubt is not { } first || (text.Contains(',') && !first.Text.Contains(',')))
        {
            InDoubt = (row.Number, column, text.ToString());
        }
    }
}
