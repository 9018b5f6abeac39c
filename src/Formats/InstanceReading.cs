using System.ComponentModel;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;

namespace Cohilp.Formats;

/// <summary>
/// An instance with the account of how it was read, by which its user can see that it is the market they meant.
/// </summary>
public sealed class InstanceReading
{
    /// <summary>Joins an instance with the account of how it was read.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public InstanceReading(Instance instance, Account account)
    {
        Instance = instance;
        Summary = [.. account.Summary];
        Columns = [.. account.Columns];
        Warnings = [.. account.Warnings];
        Files = [.. account.Files];
    }

    /// <summary>What was read.</summary>
    public Instance Instance { get; }

    /// <summary>
    /// A few lines: which file became which table, the counts, the source and unit of distances, and what was
    /// ignored. Empty for a JSON instance, which leaves nothing open.
    /// </summary>
    public ImmutableArray<string> Summary { get; }

    /// <summary>A line for each column of each table: where its values came from, or that it was ignored.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>Whatever was read, but looks like a slip or rests on a guess.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The files that the instance came from.</summary>
    public ImmutableArray<string> Files { get; }

    /// <summary>The same account with that of other tables, which were read beside the instance.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public InstanceReading With(IEnumerable<string> summary, IEnumerable<string> warnings) =>
        Copy(Instance, Labels, summary, warnings);

    /// <summary>The same account for a what-if's market, which has the same customers.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public InstanceReading For(Instance changed) => Copy(changed, Labels, [], []);

    /// <summary>Writes the instance with the labels and the road map that came with it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void Write(string path) => new InstanceWriter(Instance, Labels, Shapes.Roads?.Source).Write(path);

    /// <summary>The instance as the tables that <c>convert</c> writes, with its sites listed also where they are the customers' places.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<Sheet> Tables() =>
        InstanceSheets.Of(new Instance(Instance.Parts with { Sites = Instance.Sites }), Labels, []);

    /// <summary>The same for the market with some values fitted to observations.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public InstanceReading Fitted(Instance fitted, IEnumerable<string> keys, ForecastRange? range) =>
        Copy(fitted, Labels with { Fitted = [.. Labels.Fitted.Union(keys)], Range = range }, [], []);

    /// <summary>A line of the account without this computer's folders, which mean nothing to a report's reader.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string WithoutFolders(string line) => WithoutFolders(line, Source, Files);

    /// <summary>The same for a market that could not be read.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string WithoutFolders(string line, string source, IEnumerable<string> files)
    {
        var market = Path.TrimEndingDirectorySeparator(source);
        var paths = files
            .Append(market)
            .Where(path => Path.GetDirectoryName(path)?.Length > 0)
            .OrderByDescending(path => path.Length);
        var inside =
            Directory.Exists(market) && market != "."
                ? line.Replace(market + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                : line;
        return paths.Aggregate(inside, (text, path) =>
            text.Replace(path, Path.GetFileName(path), StringComparison.Ordinal)
        );
    }

    /// <summary>The path that was read.</summary>
    internal string Source { get; init; } = "";

    /// <summary>What a map draws beside the places.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public MapShapes Shapes { get; init; } = MapShapes.None;

    /// <summary>The names and units that reports use.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public MarketLabels Labels { get; init; } = MarketLabels.None;

    private InstanceReading Copy(
        Instance instance,
        MarketLabels labels,
        IEnumerable<string> summary,
        IEnumerable<string> warnings
    )
    {
        var account = new Account(null);
        account.Summary.AddRange([.. Summary, .. summary]);
        account.Warnings.AddRange([.. Warnings, .. warnings]);
        account.Files.UnionWith(Files);
        return new InstanceReading(instance, account)
        {
            Shapes = Shapes,
            Labels = labels,
            Source = Source,
        };
    }
}
