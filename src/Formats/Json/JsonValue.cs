using System.Text;
using System.Text.Json;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Json;

/// <summary>A JSON value that knows its path, so that every complaint names the place.</summary>
public readonly struct JsonValue(JsonElement element, string path)
{
    internal JsonElement Element => element;

    internal string Path => path;

    internal bool IsNull => element.ValueKind == JsonValueKind.Null;

    /// <summary>The value of a required key.</summary>
    public JsonValue this[string key] => Optional(key) ?? throw Fault($"the key \"{key}\" is missing");

    public static T ReadFile<T>(string file, Func<JsonValue, T> read, Action<string>? warn = null) =>
        ReadFile(StoredFile.OnDisk(file), read, warn);

    internal static T ReadFile<T>(StoredFile file, Func<JsonValue, T> read, Action<string>? warn)
    {
        var text = Encoding.UTF8.GetBytes(InputFile.ReadText(file, warn));
        return FileFaults.Within(file.Label, () => Read(text, read));
    }

    public static T Read<T>(ReadOnlyMemory<byte> utf8, Func<JsonValue, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(utf8);
            return read(new JsonValue(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            var cause = utf8.Span.Trim(" \t\r\n"u8).IsEmpty
                ? "it is empty"
                : error
                    .Message.Split(" LineNumber:")[0]
                    .Replace(" Change the reader options.", "", StringComparison.Ordinal);
            throw new InputException(
                $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: not valid JSON: "
                    + $"{Wording.Printable(cause[..Math.Min(cause.Length, 200)])}"
            );
        }
        catch (InvalidOperationException error) when (error.Source == "System.Text.Json.Rethrowable")
        {
            throw new InputException($"not valid JSON text: {error.Message}");
        }
    }

    public InputException Fault(string cause) => new(path.Length == 0 ? cause : $"{path}: {cause}");

    /// <summary>The value of a key; null where the key is absent or null.</summary>
    public JsonValue? Optional(string key) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(key, out var value)
        && value.ValueKind != JsonValueKind.Null
            ? new JsonValue(value, path.Length == 0 ? key : $"{path}.{key}")
            : null;

    /// <summary>Refuses a key that is repeated or not among these.</summary>
    public JsonValue WithKeys(params ReadOnlySpan<string> known)
    {
        var seen = 0;
        foreach (var property in Expect(JsonValueKind.Object, "an object").EnumerateObject())
        {
            var index = known.IndexOf(property.Name);
            if (index < 0)
            {
                throw Fault(
                    $"unknown key {Wording.Quote(property.Name)}; "
                        + $"did you mean \"{Wording.Nearest(property.Name, known.ToArray())}\"?"
                );
            }

            seen =
                (seen >> index & 1) == 0
                    ? seen | 1 << index
                    : throw Fault($"the key \"{known[index]}\" is given twice");
        }

        return this;
    }

    /// <summary>Checks the <c>format</c> and <c>version</c> that open each of our documents.</summary>
    public JsonValue OfFormat(string format, int newest = 1)
    {
        if (this["format"].Text() is var found && found != format)
        {
            throw this["format"].Fault($"expected \"{format}\", but found {Wording.Quote(found)}");
        }

        var version = this["version"].Whole();
        if (version > newest)
        {
            throw this["version"]
                .Fault(
                    $"{format} version {version} is newer than this program, which reads version {newest}; "
                        + "update Cohilp"
                );
        }

        return version >= 1 ? this : throw this["version"].Fault($"there is no version {version}; use {newest}");
    }

    public string Text() => Expect(JsonValueKind.String, "text in quotes").GetString() ?? "";

    public bool Boolean() =>
        element.ValueKind == JsonValueKind.True || Expect(JsonValueKind.False, "true or false").GetBoolean();

    public double Number() =>
        Expect(JsonValueKind.Number, "a number").TryGetDouble(out var value) && double.IsFinite(value)
            ? value
            : throw Fault("the number is too large to be finite");

    public int Whole() =>
        Number() is var value && value == (int)value
            ? (int)value
            : throw Fault(Invariant($"expected a whole number of ordinary size, but found {Number()}"));

    public T OneOf<T>()
        where T : struct, Enum => Spelling.Parse<T>(Text()) ?? throw Fault(Spelling.Expected<T>(Text()));

    public ImmutableArray<T> List<T>(Func<JsonValue, T> read, int limit = int.MaxValue)
    {
        var length = Expect(JsonValueKind.Array, "a list").GetArrayLength();
        var items = ImmutableArray.CreateBuilder<T>(
            length <= limit ? length : throw Fault(Invariant($"{length:N0} entries are past the limit of {limit:N0}"))
        );
        foreach (var item in element.EnumerateArray())
        {
            items.Add(read(new JsonValue(item, $"{path}[{items.Count}]")));
        }

        return items.MoveToImmutable();
    }

    /// <summary>An object whose keys are the user's own.</summary>
    public ImmutableDictionary<string, T> Map<T>(Func<JsonValue, T> read)
    {
        var map = ImmutableDictionary.CreateBuilder<string, T>(StringComparer.Ordinal);
        foreach (var property in Expect(JsonValueKind.Object, "an object").EnumerateObject())
        {
            var key = Wording.Quote(property.Name);
            if (!map.TryAdd(property.Name, read(new JsonValue(property.Value, $"{path}[{key}]"))))
            {
                throw Fault($"the key {key} is given twice");
            }
        }

        return map.ToImmutable();
    }

    private JsonElement Expect(JsonValueKind kind, string description) =>
        element.ValueKind == kind
            ? element
            : throw Fault(
                $"expected {description}, but found "
                    + element.ValueKind switch
                    {
                        JsonValueKind.Object => "an object",
                        JsonValueKind.Array => "a list",
                        JsonValueKind.String => $"the text {Wording.Quote(element.GetString() ?? "")}",
                        _ => Wording.Quote(element.GetRawText())[1..^1],
                    }
            );
}
