using Cohilp.Formats.Files;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Travel;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Instances;

/// <summary>Writes an instance with its labels and its road map, so that it reads back as the same market.</summary>
/// <param name="instance">The instance.</param>
/// <param name="labels">What its reports need.</param>
/// <param name="roads">Where its travel times came from, if from a map.</param>
public sealed class InstanceWriter(Instance instance, MarketLabels labels, RoadSource? roads)
{
    private const string RoadsInFolder = "road-map";

    public void Write(string path)
    {
        var cells = (long)instance.Customers.Length * (instance.Sites.Length + instance.Competitors.Length);
        if (instance.Distances.Metric == Metric.Matrix && cells > Limits.MatrixCells)
        {
            throw new InputException(
                Invariant(
                    $"{path}: a file holds at most {Limits.MatrixCells:N0} distances, and this market has {cells:N0}"
                )
            );
        }

        if (Directory.Exists(path) || !Path.HasExtension(path))
        {
            AtomicFile.WriteFolder(path, WriteTables);
            return;
        }

        var isJson = FileFaults.Extension(path, ".json", ".xlsx", "/") == ".json";
        var stored = labels with { RoadMap = roads is null ? null : KeptRoads.SaveBeside(path, roads) };
        if (isJson)
        {
            AtomicFile.Write(path, stream => InstanceJson.Write(stream, instance, stored));
        }
        else
        {
            Sheet.WriteWorkbook(path, InstanceSheets.Of(instance, stored, AnswersForWorkbook()));
        }
    }

    private static void WriteCsv(IEnumerable<Sheet> sheets, string folder) =>
        sheets.ToList().ForEach(sheet => sheet.WriteCsv(Path.Combine(folder, $"{sheet.Name}.csv")));

    private void WriteTables(string folder)
    {
        var answers = WriteAndAnswer(folder);
        roads?.Save(Directory.CreateDirectory(Path.Combine(folder, RoadsInFolder)).FullName);
        var stored = labels with { RoadMap = roads is null ? null : RoadsInFolder };
        WriteCsv(InstanceSheets.Of(instance, stored, answers).Where(sheet => sheet.Name == "settings"), folder);
    }

    private Remedy[] AnswersForWorkbook()
    {
        var scratch = Directory.CreateTempSubdirectory("cohilp");
        try
        {
            return WriteAndAnswer(scratch.FullName);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    // An instance is what it is, however odd. So whatever its tables would be asked gets the answer that keeps them.
    private Remedy[] WriteAndAnswer(string folder)
    {
        WriteCsv(InstanceSheets.Of(instance, labels with { RoadMap = null }, []), folder);
        try
        {
            InstanceFile.Read(folder);
            return [];
        }
        catch (QuestionsException asked)
        {
            return [.. asked.Questions.Select(question => question.Remedies[^1]).DistinctBy(answer => answer.Key)];
        }
    }
}
