using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Plans;

namespace Cohilp.Cli.Options;

/// <summary>A market that was read once, and serves many commands.</summary>
/// <param name="reading">What was read.</param>
/// <param name="path">Where from; null for a market that a command made.</param>
/// <param name="settings">What it was read with.</param>
internal sealed class LoadedMarket(InstanceReading reading, string? path, IReadOnlyDictionary<string, string> settings)
{
    private readonly DateTime[] _written = [.. reading.Files.Select(File.GetLastWriteTimeUtc)];

    public InstanceReading Reading => reading;

    public string? Path => path;

    public PlanVectors Vectors => field ??= new PlanVectors(reading.Instance);

    /// <summary>Further settings may bear on how its tables are read, so those are read again, but only if they are still the same.</summary>
    public InstanceReading With(ReadingOptions options)
    {
        if (options.Settings is not { Count: > 0 } more)
        {
            return reading;
        }

        if (path is null || !_written.SequenceEqual(reading.Files.Select(File.GetLastWriteTimeUtc)))
        {
            throw new InputException(
                $"{reading.Instance.Name}: further settings need the files that this market was read from, unchanged; read it again"
            );
        }

        var all = settings.Where(setting => !more.ContainsKey(setting.Key)).Concat(more).ToDictionary();
        return InstanceFile.Load(path, options with { Settings = all });
    }
}
