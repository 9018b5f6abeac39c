using System.ComponentModel;
using Cohilp.Formats.Files;
using Cohilp.Formats.Json;
using Cohilp.Formats.Results;
using Cohilp.Formats.Tables;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;

namespace Cohilp.Formats;

/// <summary>Writes results, and reads plans.</summary>
public static class ResultFile
{
    /// <summary>The extensions that a result can be written with.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string[] Extensions { get; } = [".json", ".csv", ".xlsx", ".geojson"];

    /// <summary>
    /// Writes a result as .json, .xlsx, .geojson or .csv. A CSV file holds one table, the facilities, so
    /// NAME.customers.csv and NAME.summary.csv are written beside it, and a file for each further table.
    /// </summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Instance instance, SolveResult result, string path) =>
        WriteWith([], instance, result, path);

    /// <summary>The same, where a workbook begins with some further sheets.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void WriteWith(Sheet[] first, Instance instance, SolveResult result, string path)
    {
        var extension = Extension(path);
        var sheets = extension == ".json" ? null : new ResultSheets(instance, result, Details(instance, result));
        if (sheets is null)
        {
            AtomicFile.WriteText(path, ToJson(instance, result));
        }
        else if (extension == ".xlsx")
        {
            Sheet.WriteWorkbook(
                path,
                [
                    .. first.Select(TableFile.Fitted),
                    TableFile.Fitted(sheets.Summary),
                    sheets.Facilities,
                    sheets.Customers,
                    .. sheets.Answers.Select(TableFile.Fitted),
                ]
            );
        }
        else if (extension == ".geojson")
        {
            AtomicFile.Write(path, stream => ResultGeoJson.Write(stream, sheets));
        }
        else
        {
            sheets.Customers.WriteCsv(Path.ChangeExtension(path, ".customers.csv"));
            sheets.Summary.WriteCsv(Path.ChangeExtension(path, ".summary.csv"));
            foreach (var answer in sheets.Answers)
            {
                answer.WriteCsv(Path.ChangeExtension(path, $".{answer.Name}.csv"));
            }

            sheets.Facilities.WriteCsv(path);
        }
    }

    /// <summary>
    /// A result as a <c>cohilp-result</c> document, with each facility's closing loss and each customer's choices.
    /// </summary>
    public static string ToJson(Instance instance, SolveResult result) =>
        JsonOutput.Document(json => ResultJson.WriteProperties(json, result, Details(instance, result)));

    /// <summary>
    /// Reads a plan from any JSON object with <c>facilities</c>, such as a result, or from a result's .csv or .xlsx.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="instance">What the plan is for. With it, a table may give its levels by name.</param>
    /// <param name="warn">Told of anything that is read, but rests on a guess.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no plan.</exception>
    public static Plan ReadPlan(string path, Instance? instance = null, Action<string>? warn = null) =>
        ReadPlanWith(null, path, instance, warn);

    /// <summary>Reads a plan with settings that say how to read its table.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Plan ReadPlanWith(
        IReadOnlyDictionary<string, string>? settings,
        string path,
        Instance? instance,
        Action<string>? warn
    ) =>
        PlanTable.IsTable(path)
            ? PlanTable.Read(path, instance, settings, warn)
            : JsonValue.ReadFile(path, root => ResultJson.ReadPlan(root, instance, warn), warn);

    /// <summary>
    /// Fails now if a result of this instance could not be written, so that a long run is not wasted.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void CheckWritable(Instance instance, string path)
    {
        switch (Extension(path))
        {
            case ".xlsx":
                ResultSheets.CheckWorkbookFits(instance, path);
                break;
            case ".csv":
                AtomicFile.CheckWritable(Path.ChangeExtension(path, ".customers.csv"));
                AtomicFile.CheckWritable(Path.ChangeExtension(path, ".summary.csv"));
                break;
        }
    }

    /// <summary>A path's extension in lower case. It refuses one that cannot be written.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string Extension(string path) => FileFaults.Extension(path, Extensions);

    private static PlanDetails? Details(Instance instance, SolveResult result) =>
        result.Best is { } best ? new PlanDetails(instance, best) : null;
}
