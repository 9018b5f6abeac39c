using System.Text.Json;
using System.Text.Json.Serialization;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Storage;

/// <summary>The JSON of the routes, and of the files in the workspace.</summary>
internal static class JsonFiles
{
    public static JsonSerializerOptions Options { get; } =
        Configured(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    // People read and pass on the files, so those have no keys without a value.
    private static JsonSerializerOptions Sparse { get; } =
        new(Options) { WriteIndented = true, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    /// <summary>A key that is missing, null or unknown is an error, and is never guessed or dropped.</summary>
    public static JsonSerializerOptions Configured(JsonSerializerOptions options)
    {
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        return options;
    }

    public static void Write<T>(string path, T value) =>
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, value, Sparse));

    /// <exception cref="JsonException">It is not of that form.</exception>
    public static T Parse<T>(byte[] json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("it is empty");

    /// <exception cref="JsonException">It is not of that form.</exception>
    public static T Parse<T>(JsonElement json) =>
        json.Deserialize<T>(Options) ?? throw new JsonException("it is empty");

    /// <exception cref="InputException">The file is damaged.</exception>
    public static T Read<T>(string path) =>
        FileFaults.Foreign(path, "a file of the live map", () => Parse<T>(File.ReadAllBytes(path)));
}
