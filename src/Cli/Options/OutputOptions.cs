using System.CommandLine;
using Cohilp.Cli.Screen;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>Where an answer goes: the terminal, a file and a page.</summary>
internal sealed class OutputOptions(Command command, Terminal terminal, params string[] extensions)
{
    private static readonly string[] PageExtensions = [".html", ".htm"];

    private readonly Option<string?> _output = command.Text(
        "--output",
        "FILE",
        extensions.Contains("/")
            ? "Writes the instance with the fitted values, as .json, .xlsx or a folder."
            : $"Also writes the result, as {string.Join(", ", extensions)}.",
        "-o"
    );
    private readonly Option<string?> _report = command.Text(
        "--report",
        "FILE.html",
        "Also writes a page that works offline."
    );

    private readonly Option<bool> _json = command.Switch("--json", "Prints one JSON document and nothing else.");

    private string[] _inputs = [];

    /// <summary>Refuses to write over an input, since a result is no substitute for it.</summary>
    public static void RefuseOverwriting(string output, IEnumerable<string> inputs)
    {
        static string Real(string path) =>
            new FileInfo(path) is { LinkTarget: not null } link
                ? link.ResolveLinkTarget(true)?.FullName ?? link.FullName
                : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        var isTable = Columns.TableNamed(Path.GetFileNameWithoutExtension(output)) is not null;
        if (
            output.Length > 0
            && inputs
                .SelectMany(input => InstanceFile.Expand(input))
                .Any(input =>
                    input.Length > 0
                    && (Real(input) == Real(output) || isTable && Real(input) == Path.GetDirectoryName(Real(output)))
                )
        )
        {
            throw new InputException($"{output}: this is the input, or one of its tables; write to another file");
        }
    }

    /// <summary>Fails now if a file could not be written after the solve.</summary>
    public void Check(ParseResult parsed, params string[] inputs)
    {
        _inputs = inputs;
        CheckPath(parsed.GetValue(_output), extensions, inputs);
        CheckPath(parsed.GetValue(_report), PageExtensions, inputs);
    }

    /// <summary>The same for the result of one instance, whose size decides whether a workbook can hold it.</summary>
    public void Check(ParseResult parsed, Instance instance, string[] input)
    {
        Check(parsed, input);
        if (OutputPath(parsed) is { } path)
        {
            ResultFile.CheckWritable(instance, path);
        }
    }

    /// <summary>The same for a further file that the command writes.</summary>
    public void CheckBeside(ParseResult parsed, string path, string[] inputs)
    {
        RefuseOverwriting(path, inputs);
        AtomicFile.CheckWritable(path);
        if (
            new[] { _output, _report }.Any(option =>
                parsed.GetValue(option) is { } other && Path.GetFullPath(other) == Path.GetFullPath(path)
            )
        )
        {
            throw new InputException($"{path}: two of the outputs have this name; give each its own");
        }
    }

    public string? OutputPath(ParseResult parsed) => parsed.GetValue(_output);

    /// <summary>Tries each destination even if another fails, so that a full disk does not lose the answer.</summary>
    public void Deliver(
        ParseResult parsed,
        Func<string> json,
        Action show,
        Action<string> write,
        Action<string> report,
        params Action[] more
    )
    {
        terminal.Client?.Keep(path =>
        {
            CheckPath(path, [.. extensions, .. PageExtensions], _inputs);
            var isPage = PageExtensions.Contains(Path.GetExtension(path).ToLowerInvariant());
            (isPage ? report : write)(path);
        });
        Action[] steps =
        [
            () => Array.ForEach(parsed.GetValue(_output) is { } path ? [path] : [], write),
            parsed.GetValue(_json) ? () => terminal.Output.Write(json()) : show,
            () => Array.ForEach(parsed.GetValue(_report) is { } path ? [path] : [], report),
            .. more,
        ];
        var faults = new List<string>();
        foreach (var step in steps)
        {
            try
            {
                step();
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                faults.Add(
                    error is IOException ? $"standard output cannot be written: {error.Message}" : error.Message
                );
            }
            catch (Exception error) when (Memory.IsExhausted(error))
            {
                faults.Add("there is not enough memory to write all of the answer");
            }
        }

        if (faults.Count > 0)
        {
            throw new InputException(string.Join("; ", faults));
        }
    }

    public ExitCode Deliver(
        ParseResult parsed,
        InstanceReading reading,
        SolveResult result,
        IEnumerable<SolveProgress> progress,
        FlowOptions flows
    )
    {
        var instance = reading.Instance;
        Deliver(
            parsed,
            () => ResultFile.ToJson(instance, result),
            () => ResultView.Show(terminal, instance, result, reading.Labels.Range),
            path => WriteResult(instance, result, path),
            path => Reports.HtmlReport.WritePlan(reading, result, path, progress),
            () => flows.Write(parsed, instance, result)
        );
        ResultView.RefuseIfOutOfMemory([result]);
        return ResultView.ExitCodeOf([result]);
    }

    public void WriteResult(Instance instance, SolveResult result, string path)
    {
        if (ResultFile.Extension(path) == ".geojson" && !instance.Distances.IsGeographic)
        {
            terminal.Warn(
                $"{path}: the instance has no longitudes and latitudes, "
                    + "so a map program must be told its coordinate system."
            );
        }

        ResultFile.Write(instance, result, path);
    }

    private static void CheckPath(string? path, string[] known, string[] inputs)
    {
        var isFolder = known.Contains("/") && (Directory.Exists(path) || !Path.HasExtension(path));
        if (path is not null && isFolder)
        {
            RefuseOverwriting(path, inputs);
        }
        else if (path is not null)
        {
            FileFaults.Extension(path, known);
            RefuseOverwriting(path, inputs);
            AtomicFile.CheckWritable(path);
        }
    }
}
