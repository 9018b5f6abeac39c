using System.Security.Cryptography;
using System.Text;
using Cohilp.Formats.Tables.Surveying;
using Cohilp.Serve.Scenarios;
using Cohilp.Serve.Storage;

namespace Cohilp.Serve.Markets;

/// <summary>One reading of a market's files.</summary>
/// <param name="Reading">Null if they cannot be read.</param>
/// <param name="Error">Why not.</param>
/// <param name="Warnings">Also those before an error.</param>
/// <param name="Settings">Those that were made on the page.</param>
/// <param name="Revision">It changes with the files and the settings, and with nothing else.</param>
internal sealed record MarketState(
    InstanceReading? Reading,
    string? Error,
    string[] Warnings,
    Dictionary<string, string> Settings,
    string Revision
);

/// <summary>A market that the page can open, with what the workspace keeps for it.</summary>
/// <param name="path">Its files, which are only ever read.</param>
/// <param name="home">Its folder in the workspace.</param>
/// <param name="options">How to read it, before any setting from the page.</param>
internal sealed class Market(string path, string home, ReadingOptions options)
{
    private readonly Lock _changing = new();
    private MarketState? _state;

    public ScenarioStore Scenarios { get; } = new(Path.Combine(home, "scenarios"));

    public SolvedScenarios Solved { get; } = new();

    /// <summary>How far a reading has come, while one is under way.</summary>
    public string? Progress { get; private set; }

    private string SettingsFile => Path.Combine(home, "settings.json");

    /// <summary>Reads the files if that has not been done.</summary>
    public MarketState State(CancellationToken cancellation)
    {
        lock (_changing)
        {
            return _state ??= Read(cancellation);
        }
    }

    /// <summary>Has the files read anew.</summary>
    public void Forget()
    {
        lock (_changing)
        {
            _state = null;
        }
    }

    /// <summary>Changes only the keys that are given, so that two tabs do not undo each other. A blank removes one.</summary>
    public void Set(IReadOnlyDictionary<string, string?> changes)
    {
        lock (_changing)
        {
            var settings = PageSettings();
            foreach (var (key, value) in changes)
            {
                settings.Remove(key.Trim());
                if (!string.IsNullOrWhiteSpace(value))
                {
                    settings[key.Trim()] = value.Trim();
                }
            }

            if (changes.Count > 0)
            {
                JsonFiles.Write(SettingsFile, settings);
            }

            _state = null;
        }
    }

    /// <summary>Empty for a JSON instance, which has no columns.</summary>
    public Proposal[] Questions() =>
        InstanceFile.HoldsTables(Source())
            ? ColumnQuestions.For(Source(), options with { ConfinedSettings = PageSettings() })
            : [];

    /// <summary>A message without the folder that an upload was copied to, which means nothing to its user.</summary>
    public string Shortened(string message) =>
        options.IsConfined
            ? message
                .Replace(path + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                .Replace(path, "the market", StringComparison.Ordinal)
            : message;

    // One uploaded workbook, zip or JSON file is the market itself.
    private string Source()
    {
        string[] whole = [".json", ".xlsx", ".xlsm", ".xls", ".gpkg", ".zip"];
        var isOneFile =
            options.IsConfined
            && Directory.GetFiles(path) is [var only]
            && whole.Contains(Path.GetExtension(only).ToLowerInvariant());
        return isOneFile ? Directory.GetFiles(path)[0] : path;
    }

    // Files that came without settings start from those that cohilp init is sure of.
    private Dictionary<string, string> PageSettings()
    {
        if (File.Exists(SettingsFile))
        {
            return JsonFiles.Read<Dictionary<string, string>>(SettingsFile);
        }

        try
        {
            var survey = options.IsConfined && Source() == path ? new FolderSurvey(path, warn: null) : null;
            return survey is { HasSettings: false }
                ? survey
                    .Proposals.Where(row => row.Value is not null)
                    .ToDictionary(row => row.Key, row => row.Value ?? "")
                : [];
        }
        catch (InputException)
        {
            // The reading meets the same fault, and reports it.
            return [];
        }
    }

    private MarketState Read(CancellationToken cancellation)
    {
        var warnings = new List<string>();
        var settings = PageSettings();
        try
        {
            var own = options with
            {
                ConfinedSettings = settings,
                Warn = warning => warnings.Add(Shortened(warning)),
                Progress = step => Progress = step,
            };
            var reading = InstanceFile.Load(Source(), own, cancellation);
            var stamps = reading.Files.Select(file => Invariant($"{file} {File.GetLastWriteTimeUtc(file).Ticks}"));
            var makings = string.Join(
                '\n',
                [.. stamps, .. settings.Concat(options.Settings ?? settings).Select(setting => $"{setting}")]
            );
            return new MarketState(
                reading,
                null,
                [.. warnings],
                settings,
                Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(makings)))
            );
        }
        catch (InputException error)
        {
            return new MarketState(null, Shortened(error.Message), [.. warnings], settings, "");
        }
        finally
        {
            Progress = null;
        }
    }
}
