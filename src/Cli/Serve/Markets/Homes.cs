using System.Security.Cryptography;
using System.Text;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Markets;

/// <summary>
/// Finds the workspace's folder for a market that lies elsewhere. Nothing is written beside the user's files, so a market
/// that has moved is known again by their content.
/// </summary>
internal static class Homes
{
    private const string Prefix = "path-";
    private const string NoteFile = "market.json";
    private const int ComparedBytes = 1 << 16;

    /// <summary>The name of its folder. If the market has moved here, its earlier folder gets that name.</summary>
    public static string Claim(string workspace, string fullPath)
    {
        var id = Prefix + Hash(Encoding.UTF8.GetBytes(fullPath));
        var home = Path.Combine(workspace, id);
        if (!Directory.Exists(home) && Abandoned(workspace, Fingerprints(fullPath)) is { } earlier)
        {
            Directory.Move(earlier, home);
        }

        return id;
    }

    /// <summary>Notes where a market lies, and what its files hold now.</summary>
    public static void Note(string home, string fullPath) =>
        JsonFiles.Write(Path.Combine(home, NoteFile), new Whereabouts(fullPath, Fingerprints(fullPath)));

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

    private static string[] Fingerprints(string path)
    {
        var files = Directory.Exists(path) ? Directory.GetFiles(path) : [path];
        return [.. files.Select(Fingerprint).OfType<string>()];
    }

    private static string? Fingerprint(string path)
    {
        try
        {
            var file = StoredFile.OnDisk(path);
            return Invariant($"{file.Length} {Hash(file.ReadHead(ComparedBytes))}");
        }
        catch (InputException)
        {
            // The reading reports a file that it needs and cannot open.
            return null;
        }
    }

    // The folder of a market that is gone from its place, and of whose files at least half are these.
    private static string? Abandoned(string workspace, string[] files)
    {
        double Likeness(string home)
        {
            try
            {
                var earlier = JsonFiles.Read<Whereabouts>(Path.Combine(home, NoteFile));
                return Path.Exists(earlier.Path)
                    ? 0
                    : (double)earlier.Files.Intersect(files).Count() / Math.Max(1, earlier.Files.Length);
            }
            catch (InputException)
            {
                return 0;
            }
        }

        var homes = Directory.Exists(workspace) ? Directory.GetDirectories(workspace, $"{Prefix}*") : [];
        var alike =
            from home in homes
            let likeness = Likeness(home)
            where likeness >= 0.5
            orderby likeness descending
            select home;
        return alike.FirstOrDefault();
    }

    private sealed record Whereabouts(string Path, string[] Files);
}
