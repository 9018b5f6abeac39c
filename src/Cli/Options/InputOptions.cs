using System.CommandLine;
using Cohilp.Cli.Screen;
using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables;
using Cohilp.Model;

namespace Cohilp.Cli.Options;

/// <summary>
/// How instances are read. It keeps the account of each, for the reports and so that no output replaces an input.
/// </summary>
internal sealed class InputOptions(Command command, Terminal terminal)
{
    public const string Help = "A JSON file, or a folder, workbook, GeoPackage or zip of tables.";

    public const string SetName = "--set";

    private readonly Option<string[]> _settings = command.Texts(
        SetName,
        "KEY=VALUE",
        "Overrides a setting, such as decay.offset=500 or customers.demand1=POP2000. Repeatable."
    );

    private readonly List<InstanceReading> _readings = [];

    /// <summary>Tables that the command reads beside the instance, whose settings are not the instance's.</summary>
    public string[] OtherTables { get; init; } = [];

    /// <summary>Everything read so far.</summary>
    public IReadOnlyList<InstanceReading> Readings => _readings;

    /// <summary>Applies the settings to an instance that was read in another way.</summary>
    public Instance Change(ParseResult parsed, Instance instance) =>
        InstanceParameters.Apply(
            instance,
            [.. Settings(parsed).Select(pair => Setting.FromCommandLine(pair.Key, pair.Value))],
            terminal.Warn
        );

    public InstanceReading Open(
        ParseResult parsed,
        string path,
        bool summarises = true,
        Dictionary<string, string>? more = null
    )
    {
        InstanceReading reading;
        using (var status = terminal.BeginReading())
        {
            var options = new ReadingOptions
            {
                Settings = MarketSettings(parsed, path).UnionBy(more ?? [], setting => setting.Key).ToDictionary(),
                Warn = terminal.Warn,
                Progress = status.Retitle,
            };
            reading = terminal.Client?.Market(path)?.With(options)
                ?? InstanceFile.Load(path, options, terminal.Cancellation);
        }

        foreach (var line in summarises ? reading.Summary : [])
        {
            terminal.Complain($"read: {line}");
        }

        _readings.Add(reading);
        return reading;
    }

    public Instance Read(ParseResult parsed, string path) => Open(parsed, path).Instance;

    /// <summary>Reads them all before any is solved, so that a bad file is found at once.</summary>
    public Instance[] ReadAll(ParseResult parsed, IEnumerable<string> paths) =>
        [.. paths.SelectMany(path => InstanceFile.Expand(path, terminal.Warn)).Select(path => Read(parsed, path))];

    /// <summary>The file or folder behind an argument, which may name a market that is loaded already.</summary>
    public string PathOf(string argument) => terminal.Client?.Market(argument)?.Path ?? argument;

    /// <summary>The paths that were named, and every file that was read through them.</summary>
    public string[] Sources(params string[] paths) =>
        [.. paths.Select(PathOf), .. _readings.SelectMany(reading => reading.Files)];

    /// <summary>The settings without those that only a table beside the instance can use.</summary>
    public Dictionary<string, string> MarketSettings(ParseResult parsed, string path)
    {
        var hasStart = command.Options.Any(option =>
            option.Name is "--start" or "--audit" && parsed.GetResult(option) is not null
        );
        string[] others = hasStart ? [.. OtherTables, "facilities"] : OtherTables;
        var sharesNothing = others.Length > 0 && !InstanceFile.HoldsTables(PathOf(path));
        bool IsOfOthers(string key) =>
            others.Any(table => SideTable.IsOf(table, key)) || (sharesNothing && SideTable.IsOfAll(key));
        return Pairs(parsed.GetValue(_settings)).Where(pair => !IsOfOthers(pair.Key)).ToDictionary();
    }

    /// <summary>All settings of a command.</summary>
    public static Dictionary<string, string> Settings(ParseResult parsed) => Pairs(parsed.GetValue<string[]>(SetName));

    private static Dictionary<string, string> Pairs(string[]? texts)
    {
        var settings = new Dictionary<string, string>();
        foreach (var text in texts ?? [])
        {
            var (key, value) = Flags.Pair("--set", text, "KEY=VALUE");
            settings[key] = value;
        }

        return settings;
    }
}
