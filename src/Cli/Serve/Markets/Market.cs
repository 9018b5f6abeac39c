using System.Security.Cryptography;
using System.Text;
using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Surveying;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Markets;

/// <summary>One reading of a market's files.</summary>
/// <param name="Open">Null if they cannot be read.</param>
/// <param name="Warnings">Also those before an error.</param>
/// <param name="Settings">Those that were made on the page.</param>
internal sealed record MarketState(OpenMarket? Open, string[] Warnings, Dictionary<string, string> Settings)
{
    /// <summary>What the reader must be told before it can go on.</summary>
    public Question[] Questions { get; init; } = [];

    /// <summary>Any other reason why they cannot be read.</summary>
    public string? Error { get; init; }

    /// <summary>Null without observations.</summary>
    public MarketFit? Fit { get; init; }
}

/// <summary>A market that the page can open, with what the workspace keeps for it.</summary>
/// <param name="path">Its files, which are only ever read.</param>
/// <param name="home">Its folder in the workspace.</param>
/// <param name="options">How to read it, before any setting from the page.</param>
internal sealed class Market(string path, string home, ReadingOptions options)
{
    private const string ScenarioFolder = "scenarios";
    private const string ObservedFolder = "observed";

    private readonly Lock _changing = new();
    private readonly Proofs _proofs = new();
    private MarketState? _state;

    public ScenarioStore Scenarios { get; } = new(Path.Combine(home, ScenarioFolder));

    public string[] FileNames => Upload.NamesIn(path);

    /// <summary>How far a reading has come, while one is under way.</summary>
    public string? Progress { get; private set; }

    private string SettingsFile => Path.Combine(home, "settings.json");

    private string? ObservedFile =>
        Path.Combine(home, ObservedFolder) is var folder
        && Directory.Exists(folder)
        && Upload.NamesIn(folder) is [var name, ..]
            ? Path.Combine(folder, name)
            : null;

    /// <summary>Reads the files if that has not been done.</summary>
    public MarketState State(CancellationToken cancellation)
    {
        lock (_changing)
        {
            return _state ??= Read(cancellation);
        }
    }

    /// <summary>The reading that a page has seen.</summary>
    /// <exception cref="StaleMarketException">It is no longer the present one.</exception>
    public OpenMarket At(string revision, CancellationToken cancellation) =>
        State(cancellation).Open is { } open && open.Revision == revision ? open : throw new StaleMarketException();

    /// <summary>Null where the page has made none.</summary>
    public Dictionary<string, string>? StoredSettings() =>
        File.Exists(SettingsFile) ? JsonFiles.Read<Dictionary<string, string>>(SettingsFile) : null;

    /// <summary>Gives an upload its files, its settings and its scenarios.</summary>
    public void CopyTo(string otherHome, Upload upload)
    {
        var folder = Directory.Exists(path) ? path : Path.GetDirectoryName(path) ?? "";
        foreach (var file in FileNames.Select(name => StoredFile.OnDisk(Path.Combine(folder, name))))
        {
            using var content = file.Open();
            upload.Add(file.Name, file.Length, content);
        }

        // Only the command line may name the folder of the cache.
        var settings = (options.Settings ?? ImmutableDictionary<string, string>.Empty)
            .Where(setting => setting is not { Key: "roads.cache", Value: not "none" })
            .ToDictionary();
        PageSettings().ToList().ForEach(setting => settings[setting.Key] = setting.Value);
        settings["name"] = $"{_state?.Open?.Reading.Instance.Name ?? Path.GetFileName(path)} (copy)";
        JsonFiles.Write(Path.Combine(otherHome, Path.GetFileName(SettingsFile)), settings);
        Scenarios.CopyTo(Path.Combine(otherHome, ScenarioFolder));
        if (ObservedFile is { } observed)
        {
            File.Copy(
                observed,
                Path.Combine(
                    Directory.CreateDirectory(Path.Combine(otherHome, ObservedFolder)).FullName,
                    Path.GetFileName(observed)
                )
            );
        }
    }

    /// <summary>Takes a file of sales or visits in place of any earlier one, which stays if the new one does not arrive whole.</summary>
    public void Observe(string name, long length, Stream content)
    {
        lock (_changing)
        {
            var folder = Directory.CreateDirectory(Path.Combine(home, ObservedFolder)).FullName;
            var earlier = Upload.NamesIn(folder);
            new Upload(folder).Add(name, length, content);
            Array.ForEach([.. earlier.Except([name], StringComparer.OrdinalIgnoreCase)], new Upload(folder).Remove);
            _state = null;
        }
    }

    public void ForgetObservations()
    {
        lock (_changing)
        {
            if (ObservedFile is not null)
            {
                Directory.Delete(Path.Combine(home, ObservedFolder), recursive: true);
            }

            _state = null;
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
        InstanceFile.HoldsTables(Source()) ? ColumnQuestions.For(Source(), OptionsWith(PageSettings())) : [];

    /// <summary>A message without the market's folder, which is the same for all its files.</summary>
    public string Shortened(string message) => InstanceReading.WithoutFolders(message, path, []);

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

    private ReadingOptions OptionsWith(Dictionary<string, string> settings)
    {
        var ofWorkbook = options.IsConfined && Source() == path ? new Upload(path).TablesInWorkbook() : [];
        return options with { ConfinedSettings = settings.UnionBy(ofWorkbook, setting => setting.Key).ToDictionary() };
    }

    // Files that came without settings start from those that cohilp init is sure of.
    private Dictionary<string, string> PageSettings()
    {
        if (StoredSettings() is { } stored)
        {
            return stored;
        }

        try
        {
            var isRaw = options.IsConfined && Source() == path && new Upload(path).TablesInWorkbook().Count == 0;
            var survey = isRaw ? new FolderSurvey(path, warn: null) : null;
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
            var own = OptionsWith(settings) with
            {
                Warn = warning => warnings.Add(Shortened(warning)),
                Progress = step => Progress = step,
            };
            if (!options.IsConfined)
            {
                Homes.Note(home, path);
            }

            var reading = InstanceFile.Load(Source(), own, cancellation);
            var observed = ObservedFile;
            Progress = observed is null ? null : "Fitting the market";
            var fit = observed is null ? null : MarketFit.Of(reading, observed, cancellation);
            var stamps = reading
                .Files.Append(observed)
                .OfType<string>()
                .Select(file => Invariant($"{file} {File.GetLastWriteTimeUtc(file).Ticks}"));
            var makings = string.Join(
                '\n',
                [.. stamps, .. settings.Concat(options.Settings ?? settings).Select(setting => $"{setting}")]
            );
            var revision = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(makings)));
            return new MarketState(new OpenMarket(fit?.Reading ?? reading, revision, _proofs), [.. warnings], settings)
            {
                Fit = fit,
            };
        }
        catch (InputException error)
        {
            var asked = error as QuestionsException;
            var fault = asked is null ? error.Message : asked.Fault;
            return new MarketState(null, [.. warnings], settings)
            {
                Questions =
                [
                    .. asked?.Questions.Select(question => question with { Doubt = Shortened(question.Doubt) }) ?? [],
                ],
                Error = fault is null ? null : Shortened(fault),
            };
        }
        finally
        {
            Progress = null;
        }
    }
}
