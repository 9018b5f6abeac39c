using Cohilp.Experiments.Tables;
using Cohilp.Formats.Json;
using Cohilp.Model.Support;
using Spectre.Console;

namespace Cohilp.Cli.Screen;

/// <summary>Results go to standard output; warnings and progress to standard error, live only on a terminal.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool isLive)
{
    public TextWriter Output => output;

    public TextWriter Errors => errors;

    public bool IsLive => isLive;

    public Interruption? Interruption { get; init; }

    /// <summary>Where there is one, it gets all that would go to standard error.</summary>
    public IClient? Client { get; init; }

    public CancellationToken Cancellation => Client?.Cancellation ?? Interruption?.Token ?? CancellationToken.None;

    public void Say(string line = "") => output.WriteLine(Wording.Printable(line));

    /// <summary>Tells of written files, in words or as <c>cohilp-files</c> version 1.</summary>
    public void Wrote(bool asJson, string[] files, string description) =>
        output.Write(
            !asJson
                ? $"Wrote {Wording.Printable(description)}.{output.NewLine}"
                : JsonOutput.Document(json =>
                {
                    json.WriteHeader("cohilp-files");
                    json.WriteTexts("files", files);
                })
        );

    public void Warn(string warning)
    {
        if (Client is null)
        {
            Complain($"warning: {warning}");
        }

        Client?.Warn(warning);
    }

    public void Complain(string line)
    {
        Client?.Log(line);
        try
        {
            errors.WriteLine((isLive ? StatusLine.Erase : "") + Wording.Printable(line));
        }
        catch (IOException)
        {
            // There is nowhere left to say it; the exit code still does.
        }
    }

    /// <summary>Nothing is lost by stopping here, so Ctrl-C ends the program at once.</summary>
    public StatusLine BeginReading() => new(isLive ? errors : null, title: "Reading", Client);

    /// <summary>From here on, Ctrl-C asks for the best plan so far.</summary>
    public StatusLine BeginSolving()
    {
        Interruption?.BeginSolving();
        return new StatusLine(isLive ? errors : null, client: Client);
    }

    public void Show(TextTable content)
    {
        var table = new Spectre.Console.Table().Border(TableBorder.Simple);
        foreach (var (column, header) in content.Header.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(Wording.Printable(header)))
                {
                    Alignment = column < content.WordColumns ? Justify.Left : Justify.Right,
                    Padding = new Padding(0, 0, 1, 0),
                }
            );
        }

        foreach (var row in content.Rows)
        {
            table.AddRow(row.Select(cell => new Text(Wording.Printable(cell))));
        }

        // Rendered to text and never wrapped, so that it reads the same in a file.
        var text = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 10_000;
        console.Profile.Capabilities.Unicode = true;
        console.Write(table);
        Say();
        foreach (
            var line in text.ToString()
                .Split('\n')
                .Select(line => line.TrimEnd())
                .Where(line => line.Length > 0)
                .Concat(content.Notes.Length > 0 ? ["", .. content.Notes] : [])
        )
        {
            Say(line);
        }
    }
}
