using Cohilp.Formats.Files;

namespace Cohilp.Formats.Tables.Writing;

/// <summary>Writes an answer that is one table, or its JSON form, by the file's extension.</summary>
public static class TableFile
{
    public static string[] Extensions { get; } = [".json", ".csv", ".xlsx"];

    public static void Write(string path, Func<string> json, Sheet sheet)
    {
        switch (FileFaults.Extension(path, Extensions))
        {
            case ".json":
                AtomicFile.WriteText(path, json());
                break;
            case ".csv":
                sheet.WriteCsv(path);
                break;
            default:
                Sheet.WriteWorkbook(path, [Fitted(sheet)]);
                break;
        }
    }

    /// <summary>The size of a plan is not known before the solve, and one long cell must not cost all the others.</summary>
    internal static Sheet Fitted(Sheet sheet) =>
        sheet with
        {
            Rows = sheet.Rows.Select(row => Array.ConvertAll(row, Fitted)),
        };

    private static object? Fitted(object? cell) =>
        cell is string { Length: > Sheet.MostLettersInCell }
            ? "(too long for a workbook's cell; .csv and .json hold it)"
            : cell;
}
