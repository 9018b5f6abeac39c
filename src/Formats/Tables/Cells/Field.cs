using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>One column of a table, with the constant that fills it where it is blank or absent.</summary>
/// <param name="Table">The table.</param>
/// <param name="Name">Such as "demand1".</param>
/// <param name="Index">Where it is; null if the table does not have it.</param>
/// <param name="Default">The user's constant, if any.</param>
internal sealed record Field(Table Table, string Name, int? Index, Setting? Default)
{
    /// <summary>What its texts stand for, if the user has said.</summary>
    public ValueLookup? Lookup { get; init; }

    public bool Exists => Index is not null || Default is not null;

    public InputException Fault(GridRow row, string cause) =>
        Default is not null && Own(row) is null ? Default.Fault(cause) : Table.Fault(row, Index, cause);

    /// <summary>Null where there is no value.</summary>
    public string? OptionalText(GridRow row)
    {
        if (Own(row) is not { } cell)
        {
            return Default?.Value;
        }

        // "none" has a meaning of its own in lists and limits.
        if (Default is not null && MissingValues.Is(cell.Text) && Spelling.Key(cell.Text) != "none")
        {
            WarnOfBlank(cell);
            return Default.Value;
        }

        return Table.Set.Settings.Clean(cell.Text);
    }

    public string Text(GridRow row) => OptionalText(row) ?? throw Blank(row);

    /// <summary>Null where there is no value, or a word such as NA for none.</summary>
    public double? OptionalNumber(GridRow row)
    {
        if (Own(row) is not { } cell || Index is not { } index)
        {
            return Default?.Number();
        }

        if (cell.Number is not null)
        {
            return cell.Number;
        }

        // Such a word can also be a calculation that failed, which a default would hide.
        if (MissingValues.Is(cell.Text))
        {
            WarnOfBlank(cell);
            return Default?.Number();
        }

        var text = WithoutBoundMark(cell.Text, index);
        var (withPoint, withComma) = NumberText.Readings(text);
        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            return withPoint
                ?? withComma
                ?? throw Fault(row, $"{Wording.Quote(cell.Text)} is not a number{AdviceFor(cell)}");
        }

        var mark = Table.Set.Marks.Decide(Table, index, text, cause => Fault(row, $"{cause}. {Table.HeadersFound}"));
        return mark == DecimalMark.Point ? withPoint : withComma;
    }

    public double Number(GridRow row) => OptionalNumber(row) ?? throw Blank(row);

    public int? OptionalCount(GridRow row) =>
        OptionalNumber(row) switch
        {
            null => null,
            var value when value == (int)value => (int)value,
            var value => throw Fault(row, Invariant($"{value} is not a whole number of ordinary size")),
        };

    private Cell? Own(GridRow row)
    {
        if (Index is not { } index || row[index].IsBlank)
        {
            return null;
        }

        var cell = row[index];
        if (cell.Fault is { } fault)
        {
            throw Table.Fault(row, index, fault);
        }

        if (IsCode(cell))
        {
            Table.Coded.Add((row.Number, index));
            return null;
        }

        return Lookup is null ? cell : Lookup.Find(cell) ?? Unlisted(row, cell, Lookup);
    }

    // The US census writes 250,000+ and 2,500- at the ends of its scale. Ledgers put a minus sign last too, so that
    // one counts only on the column's least number.
    private string WithoutBoundMark(string text, int column)
    {
        if (text.AsSpan().TrimEnd() is not [.., >= '0' and <= '9', ('+' or '-') and var mark])
        {
            return text;
        }

        static double? Size(string number) => NumberText.Readings(number.TrimEnd('+', '-', ' ')).WithPoint;
        var bound = Size(text);
        if (mark == '-' && (!text.Contains(',') || Table.Rows.Exists(row => Size(row[column].Text) < bound)))
        {
            return text;
        }

        Table.Set.Account.Warn(
            $"{Table.Label}: {Wording.Quote(text)} in column {Table.NameOf(column)} is the end of a scale, and is read as that number."
        );
        return text.TrimEnd()[..^1];
    }

    // Offices write signs such as - or <5 where they give no figure.
    private string AdviceFor(Cell cell) =>
        Table.Name != "settings" && cell.Text.Trim() is { Length: <= 4 } sign && !Columns.Coordinates.Contains(Name)
            ? $". If it is a sign for no value, add --set {Wording.Word($"{Table.Name}.missing={sign}")}"
            : "";

    private bool IsCode(Cell cell) =>
        !Table.Codes.IsEmpty
        && Name is not ("id" or "site" or "store" or "customer" or "key" or "value")
        && (
            Table.Codes.Has(cell.Text)
            || ((cell.Number ?? NumberText.Readings(cell.Text).WithPoint) is { } number && Table.Codes.Has(number))
        );

    private Cell? Unlisted(GridRow row, Cell cell, ValueLookup lookup)
    {
        var cause = $"{Wording.Quote(cell.Text)} is not in the setting {Wording.Printable(lookup.Key)}";
        if (Default is null)
        {
            throw Table.Fault(
                row,
                Index,
                $"{cause}; add it there, or give all others a value with --set {Table.Name}.default.{Name}=VALUE"
            );
        }

        Table.Set.Account.Warn($"{Table.Label}: {cause}, and gets the default.");
        return null;
    }

    private void WarnOfBlank(Cell cell) =>
        Table.Set.Account.Warn(
            $"{Table.Label}: {Wording.Quote(cell.Text)} in column {Table.NameOf(Index.GetValueOrDefault())} is read as a blank."
        );

    private InputException Blank(GridRow row)
    {
        var takesDefault = Columns.Of(Table.Name).Except(Columns.Textual).Except(Columns.Coordinates).Contains(Name);
        var remedy = takesDefault ? $"; --set {Table.Name}.default.{Name}=VALUE fills in blanks" : "";
        return Table.Fault(row, Index, $"the value is missing{remedy}. {Table.HeadersFound}");
    }
}
