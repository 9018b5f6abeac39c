namespace Cohilp.Formats.Tables.Cells;

/// <summary>Warns of amounts that were read as they stand, but look like codes for "no value".</summary>
internal static class OddValues
{
    /// <summary>Looks at each column of amounts that was read.</summary>
    public static void Warn(Table table)
    {
        if (table.Codes.AreStated)
        {
            return;
        }

        foreach (var field in table.Used.Where(IsAmount))
        {
            var largest = new LargestValues();
            table.Rows.ForEach(row => largest.Add(Rough(field, row)));
            foreach (var code in largest.Codes(mayRepeat: true))
            {
                var first = table.Rows.Find(row => Rough(field, row) == code);
                table.Set.Account.Warn(
                    Invariant($"{table.Place(first, field.Index)}: {code} is far above the rest of its column. ")
                        + Invariant($"If it is a code for no value, add --set {table.Name}.missing={code}; ")
                        + $"--set {table.Name}.missing=none says that it is none."
                );
            }
        }
    }

    private static bool IsAmount(Field field) =>
        field.Index is not null && !Columns.Textual.Contains(field.Name) && !Columns.Coordinates.Contains(field.Name);

    // A doubt about the decimal mark is not this class's to raise, and a word such as "all" is no amount.
    private static double Rough(Field field, Sources.GridRow row)
    {
        var cell = row[field.Index.GetValueOrDefault()];
        if (
            (
                cell.Number
                ?? (
                    double.TryParse(cell.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
                        ? whole
                        : null
                )
            ) is
            { } plain
        )
        {
            return plain;
        }

        return NumberText.IsNumber(cell) ? field.OptionalNumber(row) ?? 0 : 0;
    }
}
