using System.ComponentModel;
using System.Text;
using Cohilp.Formats.Benchmarks;
using Cohilp.Formats.Files;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables;
using Cohilp.Formats.Tables.Finding;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Markets;
using Cohilp.Formats.Tables.Travel;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats;

/// <summary>Reads and writes instances: JSON, an .xlsx workbook, or a folder of tables.</summary>
public static class InstanceFile
{
    /// <summary>Reads an instance, in the format that the path shows.</summary>
    /// <param name="path">A JSON file, a workbook or a folder.</param>
    /// <param name="settings">Keys and values that override the file's, such as <c>decay.offset</c>.</param>
    /// <param name="warn">Told of anything that is read, but looks like a slip.</param>
    /// <exception cref="InputException">
    /// The input cannot be read or is not valid. The message names the file, the place and the cause.
    /// </exception>
    public static Instance Read(
        string path,
        IReadOnlyDictionary<string, string>? settings = null,
        Action<string>? warn = null
    ) => Open(path, settings, warn).Instance;

    /// <summary>Reads an instance as <see cref="Read"/> does, with the account of how it was read.</summary>
    /// <param name="path">A JSON file, or a folder, workbook, GeoPackage or zip of tables.</param>
    /// <param name="settings">Keys and values that override the file's, such as <c>decay.offset</c>.</param>
    /// <param name="warn">Told of each warning at once, also where an error follows.</param>
    /// <exception cref="InputException">The input cannot be read or is not valid.</exception>
    public static InstanceReading Open(
        string path,
        IReadOnlyDictionary<string, string>? settings = null,
        Action<string>? warn = null
    ) => Load(path, new ReadingOptions { Settings = settings, Warn = warn });

    /// <summary>Reads an instance as <see cref="Open"/> does, with progress, and a way to stop the work on roads.</summary>
    /// <exception cref="InputException">The input cannot be read or is not valid.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static InstanceReading Load(string path, ReadingOptions options, CancellationToken cancellation = default)
    {
        var account = new Account(options.Warn) { Work = new Roads.Networks.Work(options.Progress, cancellation) };
        var overrides = options.Overrides();
        var name = Directory.Exists(path) ? new DirectoryInfo(path).Name : Path.GetFileNameWithoutExtension(path);
        var (instance, shapes, labels) = account.Settle(() =>
            HoldsTables(path)
                ? new TableInstanceReader(new TableSet(path, overrides, account, options.IsConfined)).Read(name)
                : ReadJson(path, overrides, account, name)
        );
        if (ScaleWarnings.For(instance) is { } warning)
        {
            account.Warn($"{path}: {warning}");
        }

        if (instance.FindUnsizedOpenSites() is { IsEmpty: false } unsized)
        {
            account.Warn(
                $"{path}: {Wording.Count(unsized.Length, "store that is open has", "stores that are open have")} "
                    + $"no size: {Account.SomeQuoted(unsized.Select(site => site.Id))}. "
                    + "Such a store gets the best attractiveness, so today's figures may be too high. "
                    + "Give each its attractiveness."
            );
        }

        return new InstanceReading(instance, account)
        {
            Shapes = shapes,
            Labels = labels.Overridden(overrides),
            Source = path,
        };
    }

    /// <summary>Reads a CFLPLCR benchmark file, with each customer's two counts.</summary>
    /// <exception cref="InputException">The file cannot be read or is not valid.</exception>
    public static Instance ReadCflplcr(string path) =>
        ReadBenchmark(path, (text, name) => new CflplcrReader(text, isJoint: false).Read(name));

    /// <summary>Reads a CFLPJLCR benchmark file, in which a customer has one count for both chains together.</summary>
    /// <exception cref="InputException">The file cannot be read or is not valid.</exception>
    public static Instance ReadCflpjlcr(string path) =>
        ReadBenchmark(path, (text, name) => new CflplcrReader(text, isJoint: true).Read(name));

    /// <summary>
    /// Reads an HM14 maximum capture file, as a logit market. Its beta is <c>decay.exponent</c>, here 1, and its number
    /// of stores <c>maxNew</c>.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="alpha">Multiplies the competitor's costs.</param>
    /// <exception cref="InputException">The file cannot be read or is not valid.</exception>
    public static Instance ReadHm14(string path, double alpha = 1) =>
        ReadBenchmark(path, (text, name) => new Hm14Reader(text, alpha).Read(name));

    /// <summary>
    /// Reads a leader and follower benchmark, of Guo and others or of Biesinger and others. Each side has one store,
    /// until <c>maxNew</c> and <c>reaction.stores</c> are set.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read or is not valid.</exception>
    public static Instance ReadLeader(string path) => ReadBenchmark(path, (text, name) =>
        {
            var hasCommas = text.TrimStart().Split('\n', 2)[0].Contains(',');
            return hasCommas ? LeaderReader.ReadGuo(text, name) : LeaderReader.ReadBiesinger(text, name);
        });

    /// <summary>Reads a maximal covering benchmark. Its radius is <c>choice.maxDistance</c>, and its number of stores <c>maxNew</c>.</summary>
    /// <exception cref="InputException">The file cannot be read or is not valid.</exception>
    public static Instance ReadCovering(string path) => ReadBenchmark(path, CoveringReader.Read);

    /// <summary>
    /// Writes an instance whole or not at all: as .json, as .xlsx, or, for a path without an extension, as a new folder
    /// of CSV files.
    /// </summary>
    /// <exception cref="InputException">The path cannot be written, or is a folder that is not empty.</exception>
    public static void Write(Instance instance, string path) =>
        new InstanceWriter(instance, MarketLabels.None, null).Write(path);

    /// <summary>The instance as a <c>cohilp-instance</c> document.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string ToJson(Instance instance)
    {
        using var buffer = new MemoryStream();
        InstanceJson.Write(buffer, instance, MarketLabels.None);
        return Encoding.UTF8.GetString(buffer.ToArray());
    }

    /// <summary>
    /// A folder of JSON files stands for all of them, in natural order. Any other path stands for itself.
    /// </summary>
    /// <param name="path">A file or a folder.</param>
    /// <param name="warn">Told of Cohilp's own output among the files, which is passed over.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string[] Expand(string path, Action<string>? warn = null)
    {
        if (!Directory.Exists(path) || IsFolderOfTables(path))
        {
            return [path];
        }

        string[] files =
        [
            .. Directory
                .GetFiles(path, "*.json", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
                .Order(NaturalOrder.Instance),
        ];
        var instances = new List<string>();
        foreach (var file in files)
        {
            if (OwnOutput.FormatOf(file) is { } format)
            {
                warn?.Invoke($"{file} is passed over: it is a {format} document, not an instance.");
            }
            else
            {
                instances.Add(file);
            }
        }

        return instances.Count > 0 ? [.. instances] : [path];
    }

    private static Instance ReadBenchmark(string path, Func<string, string, Instance> readTextAndName)
    {
        var text = InputFile.ReadText(path);
        return FileFaults.Within(path, () => readTextAndName(text, Path.GetFileNameWithoutExtension(path)));
    }

    private static bool IsFolderOfTables(string folder) =>
        Entry
            .In(folder)
            .Any(entry =>
                Columns.TableNamed(entry.Name) is "customers" or "levels" or "settings"
                && entry.Sources.Value is [_, ..]
            );

    /// <summary>Whether a path names tables, and not a JSON instance.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static bool HoldsTables(string path) =>
        Directory.Exists(path)
        || Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".xlsx" or ".xlsm" or ".xls" or ".gpkg" or ".zip" => true,
            ".ods" or ".xlsb" or ".numbers" => throw new InputException($"{path}: save this workbook as .xlsx"),
            ".csv" or ".tsv" or ".shp" or ".dbf" or ".geojson" or ".parquet" => throw new InputException(
                $"{path}: this is one table; give the folder that holds levels, customers and the rest"
            ),
            _ => false,
        };

    private static (Instance, MapShapes, MarketLabels) ReadJson(
        string path,
        Setting[] overrides,
        Account account,
        string name
    )
    {
        (Instance, MarketLabels) Read(JsonValue root)
        {
            var read = InstanceJson.Read(root, name);
            return (read, LabelJson.Read(root, read));
        }

        var (instance, stored) = JsonValue.ReadFile(path, Read, account.Warn);
        account.Files.Add(path);
        var labels = stored.With(key =>
            Array.FindLast(overrides, setting => Spelling.Key(setting.Key) == Spelling.Key(key))
        );
        var roads = KeptRoads.Open(path, labels.RoadMap, instance.Parts, account);
        instance = roads is null ? instance : new Instance(roads.AddTo(instance.Parts));
        Setting[] changes = [.. overrides.Where(setting => !MarketLabels.Takes(setting))];
        return (
            InstanceParameters.Apply(instance, changes, account.Warn),
            MapShapes.None with
            {
                Roads = roads,
            },
            labels
        );
    }
}
