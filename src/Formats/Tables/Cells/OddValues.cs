using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Asks about amounts that look like codes for "no value".</summary>
internal static class OddValues
{
    /// <summary>Looks at each column of amounts that was read, also as a term of a formula.</summary>
    public static void Ask(Table table)
    {
        if (table.Codes.AreStated)
        {
            return;
        }

        Field[] amounts = [.. table.Used.Where(IsAmount)];
        var terms = amounts.SelectMany(field => TermsOf(table, field)).ToArray();

        // A code in a term shows in the formula's result too, as another number.
        var plain = amounts.Where(field => !TermsOf(table, field).Any());
        (Field Field, double Code)[] found =
        [
            .. plain.Concat(terms).SelectMany(field => FarAbove(field).Select(code => (field, code))),
            .. terms.SelectMany(field => Negative(field).Select(code => (field, code))),
        ];
        if (found is not [var (column, first), ..])
        {
            return;
        }

        var row = table.Rows.Find(row => Rough(column, row) == first);
        var codes = found.Select(odd => Invariant($"{odd.Code}")).Distinct();
        table.Set.Account.Ask(
            Invariant(
                $"{table.Place(row, column.Index)}: {first} is far {(first < 0 ? "below" : "above")} the rest of its column."
            ),
            new Remedy("it is a code for no value", $"{table.Name}.missing", string.Join(';', codes)),
            new Remedy("it is a true amount", $"{table.Name}.missing", "none")
        );
    }

    /// <summary>
    /// A cell's amount, or 0. A doubt about the decimal mark is not a check's to raise, and a word such as "all" is no
    /// amount.
    /// </summary>
    public static double Rough(Field field, GridRow row)
    {
        if (field.Index is not { } column)
        {
            return 0;
        }

        var cell = row[column];
        if (
            cell.Number is { } number
            || double.TryParse(cell.Text, NumberStyles.None, CultureInfo.InvariantCulture, out number)
        )
        {
            return number;
        }

        return NumberText.IsNumber(cell) ? field.OptionalNumber(row) ?? 0 : 0;
    }

    private static bool IsAmount(Field field) =>
        field.Index is not null && !Columns.Textual.Contains(field.Name) && !Columns.Coordinates.Contains(field.Name);

    private static IEnumerable<Field> TermsOf(Table table, Field field)
    {
        string[] operands = [.. DerivedColumns.Operands(table.Set.Settings.HeaderFor(table.Name, field.Name) ?? "")];
        return operands.Length > 1 ? operands.Select(table.Consult).OfType<Field>() : [];
    }

    private static double[] FarAbove(Field field)
    {
        var largest = new LargestValues();
        field.Table.Rows.ForEach(row => largest.Add(Rough(field, row)));
        return largest.Codes(mayRepeat: true);
    }

    // A column of changes has all sorts of negative numbers. Codes are such as -1, -999 and -666666666.
    private static double[] Negative(Field field)
    {
        double[] negative = [.. field.Table.Rows.Select(row => Rough(field, row)).Where(value => value < 0).Distinct()];
        return Array.TrueForAll(negative, value => Invariant($"{-value}").Distinct().Count() == 1) ? negative : [];
    }
}
