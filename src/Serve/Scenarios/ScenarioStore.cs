using Cohilp.Serve.Storage;

namespace Cohilp.Serve.Scenarios;

/// <summary>A scenario under a name, as its file has it.</summary>
internal sealed record SavedScenario(
    string Format,
    int Version,
    Guid Id,
    string Name,
    DateTimeOffset Saved,
    Scenario Scenario
);

/// <summary>
/// The named scenarios of one market. Each is a file of its own that is never changed, so no tab or second server can
/// write over another's.
/// </summary>
internal sealed class ScenarioStore(string folder)
{
    private const string Format = "cohilp-scenario";
    private const int Version = 1;
    private const int LongestName = 100;

    private readonly Lock _naming = new();

    /// <summary>The oldest first, and a message for each file that cannot be read.</summary>
    public (SavedScenario[] Scenarios, string[] Faults) All()
    {
        var scenarios = new List<SavedScenario>();
        var faults = new List<string>();
        foreach (var path in Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : [])
        {
            try
            {
                var saved = JsonFiles.Read<SavedScenario>(path);
                scenarios.Add(
                    saved is { Format: Format, Version: Version }
                        ? saved
                        : throw new InputException($"{path}: it is not a {Format} of version {Version}")
                );
            }
            catch (InputException error)
            {
                faults.Add(error.Message);
            }
        }

        return ([.. scenarios.OrderBy(saved => saved.Saved)], [.. faults]);
    }

    /// <summary>A name that is taken gets a number.</summary>
    public SavedScenario Add(string name, Scenario scenario)
    {
        name = name.Trim();
        if (name.Length is 0 or > LongestName)
        {
            throw new InputException($"a scenario needs a name of 1 to {LongestName} letters");
        }

        lock (_naming)
        {
            var taken = All().Scenarios.Select(saved => saved.Name).ToHashSet();
            var free = Enumerable
                .Range(2, taken.Count + 1)
                .Select(number => Invariant($"{name} ({number})"))
                .Prepend(name)
                .First(choice => !taken.Contains(choice));
            var saved = new SavedScenario(Format, Version, Guid.NewGuid(), free, DateTimeOffset.UtcNow, scenario);
            JsonFiles.Write(PathOf(saved.Id), saved);
            return saved;
        }
    }

    /// <summary>One that is gone already is no fault, since another tab may have removed it.</summary>
    public void Remove(Guid id)
    {
        if (File.Exists(PathOf(id)))
        {
            File.Delete(PathOf(id));
        }
    }

    private string PathOf(Guid id) => Path.Combine(folder, $"{id:N}.json");
}
