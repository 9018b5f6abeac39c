using System.Collections.Concurrent;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Markets;

/// <summary>A request names a market that this server does not have.</summary>
internal sealed class UnknownMarketException()
    : InvalidOperationException("this market is not on offer here; choose another");

/// <summary>A market as the start page lists it.</summary>
internal sealed record Listing(string Id, string Name, string About);

/// <summary>The markets that the page may open: the one that was named, the examples, and what was uploaded.</summary>
internal sealed class Shelf
{
    private const string UploadPrefix = "upload-";
    private const string NameSetting = "name";

    private readonly string _workspace;
    private readonly ConcurrentDictionary<string, Lazy<Market>> _markets = new();

    /// <param name="workspace">The one folder that is written to.</param>
    /// <param name="path">The market that the command names, if any.</param>
    /// <param name="settings">The command's settings for it.</param>
    public Shelf(string workspace, string? path, IReadOnlyDictionary<string, string> settings)
    {
        _workspace = workspace;
        if (path is not null)
        {
            var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            var id = Homes.Claim(workspace, full);
            Given = new Listing(id, Path.GetFileName(full), full);
            _markets[id] = new(new Market(full, HomeOf(id), new ReadingOptions { Settings = settings }));
        }
    }

    public Listing? Given { get; }

    public static IReadOnlyList<Listing> Examples { get; } =
    [
        new("riverside", "Riverside", "An invented town with one bridge, and drive times on its roads."),
        new(
            "sicily-chain",
            "Sicily",
            "An invented chain with a budget. The towns are from GeoNames (CC BY 4.0), and the coast from Natural Earth."
        ),
    ];

    /// <summary>An id is only ever compared with those that exist, so it cannot lead out of the workspace.</summary>
    /// <exception cref="UnknownMarketException">There is no such market.</exception>
    public Market Find(string id) =>
        _markets.ContainsKey(id) || Examples.Any(example => example.Id == id) || UploadIds().Contains(id)
            ? _markets.GetOrAdd(id, new Lazy<Market>(() => Open(id), LazyThreadSafetyMode.PublicationOnly)).Value
            : throw new UnknownMarketException();

    /// <param name="original">A market whose files, settings and scenarios it starts with. That one is never changed.</param>
    public string AddUpload(string? original)
    {
        var market = original is null ? null : Find(original);
        var id = $"{UploadPrefix}{Guid.NewGuid():N}";
        AtomicFile.WriteFolder(HomeOf(id), home =>
        {
            var files = Directory.CreateDirectory(Path.Combine(home, "market"));
            market?.CopyTo(home, new Upload(files.FullName));
        });
        return id;
    }

    /// <summary>Changes the files of an uploaded market.</summary>
    public void Change(string id, Action<Upload> change)
    {
        var market = Uploaded(id);
        try
        {
            change(new Upload(FilesOf(id)));
        }
        finally
        {
            market.Forget();
        }
    }

    public void Rename(string id, string name) =>
        Uploaded(id).Set(new Dictionary<string, string?> { [NameSetting] = name });

    /// <summary>Removes an upload with its scenarios.</summary>
    public void Remove(string id)
    {
        Uploaded(id);
        _markets.TryRemove(id, out _);
        Directory.Delete(HomeOf(id), recursive: true);
    }

    /// <summary>The latest first.</summary>
    public IEnumerable<Listing> Uploads() =>
        from id in UploadIds()
        let files = Account.Some(Upload.NamesIn(FilesOf(id)), 3)
        let name = Find(id).StoredSettings()?.GetValueOrDefault(NameSetting)
        where files.Length > 0 || name is not null
        select new Listing(
            id,
            name ?? files,
            Invariant($"Uploaded on {Directory.GetCreationTime(FilesOf(id)):yyyy-MM-dd 'at' HH:mm}.")
        );

    private Market Uploaded(string id) =>
        Find(id) is var market && id.StartsWith(UploadPrefix, StringComparison.Ordinal)
            ? market
            : throw new InputException("only a market that was uploaded can be changed here");

    private string HomeOf(string id) => Path.Combine(_workspace, id);

    private string FilesOf(string id) => Path.Combine(HomeOf(id), "market");

    private IEnumerable<string> UploadIds() =>
        (Directory.Exists(_workspace) ? new DirectoryInfo(_workspace).GetDirectories($"{UploadPrefix}*") : [])
            .OrderByDescending(folder => folder.CreationTimeUtc)
            .Select(folder => folder.Name)
            .Where(id => Directory.Exists(FilesOf(id)));

    private Market Open(string id)
    {
        foreach (var name in Embedded.In($"examples/{id}/"))
        {
            using var content = Embedded.Open($"examples/{id}/{name}") ?? Stream.Null;
            AtomicFile.Write(Path.Combine(FilesOf(id), name), content.CopyTo);
        }

        return new Market(FilesOf(id), HomeOf(id), new ReadingOptions { IsConfined = true });
    }
}
