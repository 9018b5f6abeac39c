using Cohilp.Formats.Fields;
using Cohilp.Formats.Instances;
using Cohilp.Model;

namespace Cohilp.Formats.Json;

/// <summary>Reads and writes <c>cohilp-instance</c>, whose keys are the <see cref="InstanceFields"/>.</summary>
internal static class InstanceJson
{
    public const string Format = "cohilp-instance";
    public const int Newest = 4;

    /// <summary>The keys that a later version adds are read under any number.</summary>
    public static Instance Read(JsonValue root, string defaultName)
    {
        // A newer version may have keys that we do not know, and its number is the better message.
        root.OfFormat(Format, Newest);
        return new Instance(InstanceFields.Whole.Read(root, InstanceFields.Whole.Blank with { Name = defaultName }));
    }

    /// <summary>Writes the lowest version that has all of an instance's keys.</summary>
    public static void Write(Stream stream, Instance instance, MarketLabels labels) => JsonOutput.Write(stream, json =>
        {
            var parts = instance.Parts with
            {
                Sites = instance.Parts.Sites is null ? null : InstanceFields.SitesToWrite(instance),
            };
            json.WriteHeader(Format, labels.IsEmpty ? VersionOf(parts) : 4);
            InstanceFields.Whole.Write(json, parts);
            LabelJson.Write(json, labels, instance);
        });

    private static int VersionOf(InstanceParts parts)
    {
        int[] versions =
        [
            InstanceFields.Whole.VersionOf([parts]),
            InstanceFields.Levels.VersionOf(parts.Levels),
            InstanceFields.Customers.VersionOf(parts.Customers),
            InstanceFields.Sites.VersionOf(parts.Sites ?? []),
            InstanceFields.Competitors.VersionOf(parts.Competitors),
            parts.Distances is { Metric: Metric.Matrix, Unit: not null } ? 3 : 1,
        ];
        return versions.Max();
    }
}
