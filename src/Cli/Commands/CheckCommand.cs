using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Json;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Commands;

internal sealed class CheckCommand : Command
{
    public CheckCommand(Terminal terminal)
        : base(
            "check",
            "Reads an instance and says what was read, column by column, with every warning. It solves nothing."
        )
    {
        var path = this.Positional<string>("INSTANCE", InputOptions.Help);
        var input = new InputOptions(this, terminal);
        var json = this.Switch("--json", "Prints the account as one JSON document.");
        SetAction(parsed =>
        {
            var reading = input.Open(parsed, parsed.GetRequiredValue(path), summarises: false);
            string[] doubts = [.. Doubts(reading)];
            Array.ForEach(doubts, terminal.Warn);
            string[] warnings = [.. reading.Warnings, .. doubts];
            if (parsed.GetValue(json))
            {
                terminal.Output.Write(ToJson(reading, warnings));
            }
            else
            {
                Show(terminal, reading, warnings.Length);
            }
        });
    }

    // What a solve would show by its result.
    private static IEnumerable<string> Doubts(InstanceReading reading)
    {
        var instance = reading.Instance;
        if (reading.Summary.IsEmpty && instance.Competitors.IsEmpty)
        {
            yield return "the market has no competitors.";
        }

        if (instance.FindClash() is { } clash)
        {
            yield return $"no plan is allowed: {clash}.";
        }
    }

    private static void Show(Terminal terminal, InstanceReading reading, int warnings)
    {
        var instance = reading.Instance;
        terminal.Say(
            $"{instance.Name}: {PlanText.Size(instance)}, at {Wording.Count(instance.Levels.Length, "level")}."
        );
        terminal.Say(instance.DescribeChoice());
        foreach (var lines in new[] { reading.Summary, reading.Columns }.Where(lines => !lines.IsEmpty))
        {
            terminal.Say();
            foreach (var line in lines)
            {
                terminal.Say(line);
            }
        }

        terminal.Say();
        terminal.Say(warnings == 0 ? "No warnings." : $"{Wording.Count(warnings, "warning")}, on standard error.");
    }

    private static string ToJson(InstanceReading reading, string[] warnings) =>
        JsonOutput.Document(json =>
        {
            json.WriteHeader("cohilp-check");
            json.WriteString("instance", reading.Instance.Name);
            json.WriteNumber("levels", reading.Instance.Levels.Length);
            json.WriteNumber("customers", reading.Instance.Customers.Length);
            json.WriteNumber("sites", reading.Instance.Sites.Length);
            json.WriteNumber("competitors", reading.Instance.Competitors.Length);
            json.WriteString("choice", reading.Instance.DescribeChoice());
            json.WriteTexts("summary", reading.Summary);
            json.WriteTexts("columns", reading.Columns);
            json.WriteTexts("warnings", warnings);
        });
}
