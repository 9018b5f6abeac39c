using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Cohilp.Formats.Json;

/// <summary>The house style of written JSON: indented, with each customer, site or facility on one line.</summary>
public static class JsonOutput
{
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Document(Action<Utf8JsonWriter> writeProperties)
    {
        using var buffer = new MemoryStream();
        Write(buffer, writeProperties);
        return Encoding.UTF8.GetString(buffer.GetBuffer().AsSpan(0, (int)buffer.Length));
    }

    internal static void Write(Stream stream, Action<Utf8JsonWriter> writeProperties)
    {
        using (var json = new Utf8JsonWriter(stream, Compact with { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void WriteHeader(this Utf8JsonWriter json, string format, int version = 1)
    {
        json.WriteString("format", format);
        json.WriteNumber("version", version);
    }

    /// <summary>Writes null for a value that is absent or not finite.</summary>
    public static void WriteOptional(this Utf8JsonWriter json, string key, double? value)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(Literal(value));
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string key, IEnumerable<double?> values)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(Literal(values), skipInputValidation: true);
    }

    internal static void WriteNumbers(this Utf8JsonWriter json, string key, IEnumerable<double> values) =>
        json.WriteNumbers(key, values.Select(value => (double?)value));

    public static void WriteTexts(this Utf8JsonWriter json, string key, IEnumerable<string> texts)
    {
        json.WriteStartArray(key);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a text, a truth value or a number, or else a list of those or numbers by id.</summary>
    internal static void WriteValue(this Utf8JsonWriter json, object value)
    {
        switch (value)
        {
            case string text:
                json.WriteStringValue(text);
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case ImmutableDictionary<string, double> byId:
                json.WriteStartObject();
                byId.Keys.Order(StringComparer.Ordinal).ToList().ForEach(id => json.WriteNumber(id, byId[id]));
                json.WriteEndObject();
                break;
            case System.Collections.IEnumerable items:
                json.WriteStartArray();
                items.Cast<object>().ToList().ForEach(json.WriteValue);
                json.WriteEndArray();
                break;
            default:
                json.WriteNumberValue(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string key,
        IEnumerable<T> items,
        Action<T> writeProperties
    )
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a list of objects, each on a line of its own. The key is null where it has been written already.</summary>
    public static void WriteLines<T>(
        this Utf8JsonWriter json,
        string? key,
        IEnumerable<T> items,
        Action<Utf8JsonWriter, T> writeProperties
    )
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var line = new Utf8JsonWriter(buffer, Compact);
        json.WriteRawLines(
            key,
            items.Select(item =>
            {
                buffer.ResetWrittenCount();
                line.Reset();
                line.WriteStartObject();
                writeProperties(line, item);
                line.WriteEndObject();
                line.Flush();
                return buffer.WrittenMemory;
            })
        );
    }

    /// <summary>Writes a list of values that are JSON already, in UTF-8. Each is copied before the next is asked for.</summary>
    internal static void WriteRawLines(this Utf8JsonWriter json, string? key, IEnumerable<ReadOnlyMemory<byte>> lines)
    {
        var indent = "\n" + new string(' ', 2 * json.CurrentDepth);
        var list = new ArrayBufferWriter<byte>();
        foreach (var line in lines)
        {
            Encoding.UTF8.GetBytes($"{(list.WrittenCount == 0 ? '[' : ',')}{indent}  ", list);
            list.Write(line.Span);
        }

        Encoding.UTF8.GetBytes(list.WrittenCount == 0 ? "[]" : $"{indent}]", list);
        if (key is not null)
        {
            json.WritePropertyName(key);
        }

        json.WriteRawValue(list.WrittenSpan, skipInputValidation: true);
    }

    internal static string Literal(IEnumerable<double?> values) => $"[{string.Join(',', values.Select(Literal))}]";

    private static string Literal(double? value) =>
        value is { } number && double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "null";

    /// <summary>Leaves the key out where there is no value.</summary>
    internal static void WriteIfGiven(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(key, number);
        }
    }
}
