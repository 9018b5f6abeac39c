using System.Collections;
using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Fields;

/// <summary>The fields of one kind of record, in the order in which they are written. It reads and writes such records.</summary>
/// <param name="blank">A record with every default.</param>
/// <param name="otherKeys">Further keys that its JSON object may have, which the caller reads.</param>
internal sealed class FieldTable<T>(T blank, params string[] otherKeys) : IEnumerable<InstanceField<T>>
{
    private readonly List<InstanceField<T>> _fields = [];

    public T Blank => blank;

    public IReadOnlyList<InstanceField<T>> All => _fields;

    /// <summary>The keys of the fields that a setting can give.</summary>
    public IEnumerable<string> SettingKeys =>
        _fields.Where(one => one.Kind.FromSetting is not null).Select(one => one.Key);

    public IEnumerable<string> TextualColumns => _fields.Where(one => one.Kind.IsTextual).Select(one => one.Column);

    private (string Key, InstanceField<T>[] Fields, string[] Names)[] Groups =>
        field ??= [
            .. _fields.GroupBy(one => one.Group).Select(group => (group.Key, group.ToArray(), NamesIn(group.Key))),
        ];

    /// <summary>Declares a field, with the way to read it from a record and to put it into one.</summary>
    public void Add<TValue>(
        string key,
        ValueKind kind,
        Func<T, TValue> get,
        Func<T, TValue, T> set,
        int since = 1,
        Presence presence = Presence.Optional
    )
    {
        var usual = get(blank);
        bool IsLeftOut(TValue value) =>
            presence == Presence.Optional && EqualityComparer<TValue>.Default.Equals(value, usual);
        _fields.Add(
            new InstanceField<T>(key, kind, presence, since)
            {
                Get = record => get(record) is var value && !IsLeftOut(value) ? value : null,
                Set = (record, value) => set(record, (TValue)value!),
                Default = usual,
            }
        );
    }

    /// <summary>Declares a field that every record must state.</summary>
    public void Add<TValue>(
        string key,
        ValueKind kind,
        Presence presence,
        Func<T, TValue> get,
        Func<T, TValue, T> set,
        int since = 1
    ) => Add(key, kind, get, set, since, presence);

    /// <summary>The field that a setting's key names, however it is spelled; null if there is none.</summary>
    public InstanceField<T>? Settable(string key) =>
        _fields.Find(field => field.Kind.FromSetting is not null && Spelling.Key(field.Key) == Spelling.Key(key));

    /// <summary>The lowest version of the format that has every field which some records state.</summary>
    public int VersionOf(IEnumerable<T> records) =>
        _fields
            .Where(field => field.Since > 1 && records.Any(record => field.Get(record) is not null))
            .Max(field => (int?)field.Since)
        ?? 1;

    /// <summary>A record with all that a JSON object states.</summary>
    public T Read(JsonValue json, T record)
    {
        foreach (var (key, fields, names) in Groups)
        {
            if ((key.Length == 0 ? json : json.Optional(key))?.WithKeys(names) is not { } holder)
            {
                continue;
            }

            foreach (var field in fields)
            {
                // A place has both of its coordinates or neither.
                var isRequired =
                    field.Presence == Presence.Required
                    || (field.Key is "x" or "y" && (json.Optional("x") ?? json.Optional("y")) is not null);
                if ((isRequired ? holder[field.Name] : holder.Optional(field.Name)) is { } value)
                {
                    record = field.Set(record, field.Kind.FromJson(value));
                }
            }
        }

        return record;
    }

    /// <summary>A record with all that a table's row states, but for the columns that the table's reader reads by itself.</summary>
    public T Read(Table table, GridRow row, T record)
    {
        foreach (var field in _fields)
        {
            if (field.Kind.FromCell is { } read)
            {
                var value =
                    field.Presence == Presence.Required
                        ? table.Require(field.Column).Number(row)
                        : read(table[field.Column], row);
                record = value is null ? record : field.Set(record, value);
            }
        }

        return record;
    }

    /// <summary>Writes a record's keys and values into a JSON object.</summary>
    public void Write(Utf8JsonWriter json, T record)
    {
        var group = "";
        void Enter(string next)
        {
            if (group != next && group.Length > 0)
            {
                json.WriteEndObject();
            }

            if (group != next && next.Length > 0)
            {
                json.WriteStartObject(next);
            }

            group = next;
        }

        foreach (var field in _fields)
        {
            if (field.Get(record) is { } value)
            {
                Enter(field.Group);
                json.WritePropertyName(field.Name);
                field.Kind.ToJson(json, value);
            }
        }

        Enter("");
    }

    /// <summary>The columns of its table, without those of the id and the coordinates.</summary>
    public string[] Columns(int levels) =>
        [.. _fields.Where(field => field.Key is not ("id" or "x" or "y")).SelectMany(field => field.Columns(levels))];

    public IEnumerator<InstanceField<T>> GetEnumerator() => _fields.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private string[] NamesIn(string group) =>
        group.Length > 0
            ? [.. _fields.Where(field => field.Group == group).Select(field => field.Name)]
            : [.. _fields.Select(field => field.Key.Split('.')[0]).Distinct(), .. otherKeys];
}
