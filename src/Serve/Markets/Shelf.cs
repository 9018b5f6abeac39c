using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Cohilp.Formats.Files;
using Cohilp.Serve.Storage;

namespace Cohilp.Serve.Markets;

/// <summary>A request names a market that this server does not have.</summary>
internal sealed class UnknownMarketException()
    : InvalidOperationException("this market is not on offer here; choose another");

/// <summary>A market as the start page lists it.</summary>
internal sealed record Listing(string Id, string Name, string About);

/// <summary>The markets that the page may open: the one that was named, the examples, and what was uploaded.</summary>
internal sealed class Shelf
{
    public const long LargestUpload = 256 << 20;

    private const long LargestMarket = 1L << 30;
    private const int MostFiles = 100;
    private const string UploadPrefix = "upload-";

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
            var id = $"path-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(full)))[..16]}";
            Given = new Listing(id, Path.GetFileName(full), full);
            _markets[id] = new(new Market(path, HomeOf(id), new ReadingOptions { Settings = settings }));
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

    public string AddUpload()
    {
        var id = $"{UploadPrefix}{Guid.NewGuid():N}";
        FileFaults.Guard(_workspace, "written", () => Directory.CreateDirectory(FilesOf(id)));
        return id;
    }

    /// <summary>Adds a file to an uploaded market, or replaces the earlier upload of that name.</summary>
    public void Upload(string id, string name, long length, Stream content)
    {
        var market = Find(id);
        if (!id.StartsWith(UploadPrefix, StringComparison.Ordinal))
        {
            throw new InputException("files can be added only to a market that was uploaded");
        }

        if (
            name is "" or ['.', ..]
            || name.Length > 200
            || name.Any(letter => char.IsControl(letter) || "/\\:".Contains(letter))
        )
        {
            throw new InputException($"{Wording.Quote(name)} is no plain name of a file; rename it");
        }

        var others = Array.FindAll(new DirectoryInfo(FilesOf(id)).GetFiles(), file => file.Name != name);
        if (
            length > LargestUpload
            || others.Length >= MostFiles
            || length + others.Sum(file => file.Length) > LargestMarket
        )
        {
            throw new InputException(
                $"{Wording.Quote(name)} is past the limit of {LargestUpload >> 20} MB for a file, and {MostFiles} files or {LargestMarket >> 30} GB "
                    + "for a market. Open larger ones with cohilp serve FOLDER"
            );
        }

        AtomicFile.Write(Path.Combine(FilesOf(id), name), content.CopyTo);
        market.Forget();
    }

    private string HomeOf(string id) => Path.Combine(_workspace, id);

    private string FilesOf(string id) => Path.Combine(HomeOf(id), "market");

    private IEnumerable<string> UploadIds() =>
        (Directory.Exists(_workspace) ? new DirectoryInfo(_workspace).GetDirectories($"{UploadPrefix}*") : [])
            .OrderByDescending(folder => folder.CreationTimeUtc)
            .Select(folder => folder.Name)
            .Where(id => Directory.Exists(FilesOf(id)));

    /// <summary>The latest first.</summary>
    public IEnumerable<Listing> Uploads()
    {
        foreach (var id in UploadIds())
        {
            string[] names =
            [
                .. new DirectoryInfo(FilesOf(id)).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal),
            ];
            if (names.Length > 0)
            {
                yield return new Listing(
                    id,
                    Account.Some(names, 3),
                    Invariant($"Uploaded on {Directory.GetCreationTime(FilesOf(id)):yyyy-MM-dd 'at' HH:mm}.")
                );
            }
        }
    }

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
