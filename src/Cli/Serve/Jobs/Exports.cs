using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Cli.Serve.Views;
using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Model.Support;
using Cohilp.Reports;

namespace Cohilp.Cli.Serve.Jobs;

/// <summary>A scenario as a file, written by the same code as the command line's. Each states every change and assumption.</summary>
internal sealed class Exports(ScoredScenario scenario, string name)
{
    private InstanceReading Reading => scenario.Market.Reading.For(scenario.Details.Instance);

    /// <param name="extension">xlsx, geojson, html, json for the steps, or zip for an instance and a plan.</param>
    public byte[] As(string extension)
    {
        using var folder = new TemporaryFolder();
        var file = folder.File($"plan.{extension}");
        Action<string> write = extension switch
        {
            "xlsx" => WriteWorkbook,
            "geojson" => WriteGeoJson,
            "html" => path =>
                HtmlReport.WriteScenario(Reading, scenario.Result, scenario.Story with { Name = name }, path),
            "json" => WriteSteps,
            "zip" => WriteZip,
            _ => throw new InputException("a scenario is exported as xlsx, geojson, html, json or zip"),
        };
        write(file);
        return File.ReadAllBytes(file);
    }

    private IEnumerable<(string Heading, string[] Items)> Story()
    {
        var decision = scenario.Decision;
        (string Heading, string[] Items)[] all =
        [
            ("Scenario", [name]),
            ("Date", [Invariant($"{scenario.Story.Date:yyyy-MM-dd}")]),
            ("The decision", [decision.InThreeSentences()]),
            .. decision.Changes(),
            ("Rules broken", decision.BrokenRules),
            ("Assumptions", [.. decision.Assumptions()]),
        ];
        return all.Where(part => part.Items.Length > 0);
    }

    private void WriteWorkbook(string path)
    {
        var rows = Story().SelectMany(part => part.Items.Select(item => new object?[] { part.Heading, item }));
        ResultFile.CheckWritable(Reading.Instance, path);
        ResultFile.WriteWith(
            [new Sheet("scenario", ["subject", "text"], rows)],
            Reading.Instance,
            scenario.Result,
            path
        );
    }

    private void WriteGeoJson(string path)
    {
        ResultFile.Write(Reading.Instance, scenario.Result, path);
        var collection = JsonNode.Parse(File.ReadAllBytes(path)) ?? new JsonObject();
        collection["scenario"] = JsonSerializer.SerializeToNode(Story().ToDictionary());
        File.WriteAllText(path, collection.ToJsonString());
    }

    private void WriteSteps(string path) =>
        JsonFiles.Write(
            path,
            ScenarioStore.Named(name, new Scenario([.. scenario.Replay.Steps.Select(one => one.Step)]))
        );

    private void WriteZip(string path)
    {
        var folder = Path.ChangeExtension(path, null);
        new InstanceWriter(Reading.Instance, Reading.Labels, roads: null).Write(Path.Combine(folder, "instance.json"));
        ResultFile.Write(Reading.Instance, scenario.Result, Path.Combine(folder, "plan.json"));
        WriteSteps(Path.Combine(folder, "scenario.json"));
        File.WriteAllLines(
            Path.Combine(folder, "scenario.txt"),
            Story().SelectMany(part => (string[])[$"{part.Heading}:", .. part.Items, ""])
        );
        ZipFile.CreateFromDirectory(folder, path);
    }
}
