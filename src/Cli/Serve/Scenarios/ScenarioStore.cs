using System.Text.Json;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>A scenario under a name, as its file has it.</summary>
internal sealed record SavedScenario<T>(
    string Format,
    int Version,
    Guid Id,
    string Name,
    DateTimeOffset Saved,
    T Scenario
);

/// <summary>
/// The named scenarios of one market. Each is a file of its own that is never changed, so no tab or second server can
/// write over another's.
/// </summary>
internal sealed class ScenarioStore(string folder)
{
    private const string Format = "cohilp-scenario";
    private const int Version = 2;
    private const int LongestName = 100;

    private readonly Lock _naming = new();

    /// <summary>A scenario as a file of the present version.</summary>
    public static SavedScenario<Scenario> Named(string name, Scenario scenario) =>
        new(Format, Version, Guid.NewGuid(), name, DateTimeOffset.UtcNow, scenario.Checked());

    /// <summary>Reads a file of any version.</summary>
    /// <exception cref="InputException">It is damaged, or no scenario.</exception>
    public static SavedScenario<Scenario> Read(string label, Func<byte[]> content, Catalogue catalogue) =>
        FileFaults.Foreign(label, "a scenario", () =>
        {
            var saved = JsonFiles.Parse<SavedScenario<JsonElement>>(content());
            var scenario = saved switch
            {
                { Format: Format, Version: Version } => JsonFiles.Parse<Scenario>(saved.Scenario),
                { Format: Format, Version: 1 } => new FirstVersion(catalogue).Read(
                    JsonFiles.Parse<FirstVersion.OldScenario>(saved.Scenario)
                ),
                _ => throw new JsonException($"it is not a {Format} of version 1 or {Version}"),
            };
            return Named(saved.Name, scenario) with { Id = saved.Id, Saved = saved.Saved };
        });

    /// <summary>The oldest first, and a message for each file that cannot be read.</summary>
    public (SavedScenario<Scenario>[] Scenarios, string[] Faults) All(Catalogue catalogue)
    {
        var scenarios = new List<SavedScenario<Scenario>>();
        var faults = new List<string>();
        foreach (var path in Paths())
        {
            try
            {
                scenarios.Add(Read(path, () => File.ReadAllBytes(path), catalogue));
            }
            catch (InputException error)
            {
                faults.Add(error.Message);
            }
        }

        return ([.. scenarios.OrderBy(saved => saved.Saved)], [.. faults]);
    }

    /// <summary>A name that is taken gets a number.</summary>
    public SavedScenario<Scenario> Add(string name, Scenario scenario, Catalogue catalogue)
    {
        name = name.Trim();
        if (name.Length is 0 or > LongestName)
        {
            throw new InputException($"a scenario needs a name of 1 to {LongestName} letters");
        }

        lock (_naming)
        {
            var taken = All(catalogue).Scenarios.Select(saved => saved.Name).ToHashSet();
            var free = Enumerable
                .Range(2, taken.Count + 1)
                .Select(number => Invariant($"{name} ({number})"))
                .Prepend(name)
                .First(choice => !taken.Contains(choice));
            var saved = Named(free, scenario);
            JsonFiles.Write(PathOf(saved.Id), saved);
            return saved;
        }
    }

    public void CopyTo(string otherFolder)
    {
        Directory.CreateDirectory(otherFolder);
        Array.ForEach(Paths(), path => File.Copy(path, Path.Combine(otherFolder, Path.GetFileName(path))));
    }

    /// <summary>One that is gone already is no fault, since another tab may have removed it.</summary>
    public void Remove(Guid id)
    {
        if (File.Exists(PathOf(id)))
        {
            File.Delete(PathOf(id));
        }
    }

    private string[] Paths() => Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : [];

    private string PathOf(Guid id) => Path.Combine(folder, $"{id:N}.json");
}
