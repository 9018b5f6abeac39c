using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Formats.Json;
using Cohilp.Formats.Tables.Surveying;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Commands;

internal sealed class InitCommand : Command
{
    public InitCommand(Terminal terminal)
        : base(
            "init",
            "Looks at a folder of raw files, writes the settings that it is sure of, and says what is left to decide."
        )
    {
        var folder = this.Positional<string>("FOLDER", "A folder with your tables, under any names.");
        var json = this.Switch("--json", "Prints the settings and the questions as one JSON document.");
        SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(folder);
            var survey = new FolderSurvey(path, terminal.Warn);
            var file = survey.HasSettings ? null : Path.Combine(path, "settings.csv");
            if (file is not null)
            {
                survey.Write(file);
            }

            if (parsed.GetValue(json))
            {
                terminal.Output.Write(ToJson(survey, file));
            }
            else
            {
                Show(terminal, survey, path, file);
            }
        });
    }

    private static void Show(Terminal terminal, FolderSurvey survey, string folder, string? file)
    {
        void Section(string title, IEnumerable<string> lines)
        {
            string[] all = [.. lines];
            if (all.Length > 0)
            {
                terminal.Say();
                terminal.Say(title);
                Array.ForEach(all, line => terminal.Say($"  {line}"));
            }
        }

        var open = survey
            .Proposals.Where(row => row.Value is null)
            .ToLookup(row => row.IsOptional, row => $"{row.Key}: {row.Note}");
        terminal.Say(
            file is null
                ? "The folder has its settings, so nothing is written. These follow from its other files."
                : $"Wrote {file}."
        );
        Section(
            "Decided:",
            survey.Proposals.Where(row => row.Value is not null).Select(row => $"{row.Key} = {row.Value}")
        );
        Section("Left for you to decide:", open[false]);
        Section("If you like:", open[true]);
        Section("Not used:", survey.Unplaced);
        terminal.Say();
        terminal.Say($"Fill in the values, and then run: cohilp check {Wording.Word(folder)}");
    }

    private static string ToJson(FolderSurvey survey, string? file) =>
        JsonOutput.Document(json =>
        {
            json.WriteHeader("cohilp-init");
            json.WriteString("file", file);
            json.WriteLines("settings", survey.Proposals, (line, row) =>
            {
                line.WriteString("key", row.Key);
                line.WriteString("value", row.Value);
                line.WriteBoolean("optional", row.IsOptional);
                line.WriteString("note", row.Note);
            });
            json.WriteTexts("unused", survey.Unplaced);
        });
}
