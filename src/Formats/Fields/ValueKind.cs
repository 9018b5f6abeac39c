using System.Text.Json;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Fields;

/// <summary>A kind of value, with its form in JSON, in a setting and in a table's cell.</summary>
/// <param name="Schema">The JSON Schema of one value.</param>
/// <param name="FromJson">Reads a value from JSON.</param>
internal sealed record ValueKind(string Schema, Func<JsonValue, object> FromJson)
{
    private const string AmountSchema = """{"type":"number","minimum":0,"maximum":1e30}""";
    private const string LevelSchema = """{"type":"integer","minimum":1,"maximum":4}""";

    private static readonly string[] NoLimit = ["inf", "infinity", "none", "unlimited", "na", ""];

    /// <summary>Writes a value after its key.</summary>
    public Action<Utf8JsonWriter, object> ToJson { get; init; } = (json, value) => json.WriteValue(value);

    /// <summary>Reads a setting, given the market's levels. It is null for a kind that no setting can give.</summary>
    public Func<Setting, IReadOnlyList<Level>, object>? FromSetting { get; init; }

    /// <summary>Reads a cell, and returns null for a blank. It is null for a kind that each table reads by itself.</summary>
    public Func<Field, GridRow, object?>? FromCell { get; init; }

    /// <summary>A value as a cell or a setting shows it.</summary>
    public Func<object, object> ToCell { get; init; } = value => value;

    /// <summary>Whether its cells hold no amounts, so that their digits are no evidence of a decimal mark.</summary>
    public bool IsTextual { get; init; }

    /// <summary>Whether a table has it under its key.</summary>
    public bool HasColumn { get; init; } = true;

    /// <summary>Whether it has a value for each level, and so a column for each.</summary>
    public bool IsPerLevel { get; init; }

    /// <summary>The fields of a list's entries, for a kind that is a list of records.</summary>
    public IEnumerable<IInstanceField>? Entries { get; init; }

    public static ValueKind Number { get; } =
        new("""{"type":"number","minimum":-1e30,"maximum":1e30}""", json => json.Number())
        {
            FromSetting = (setting, _) => setting.Number(),
            FromCell = (field, row) => field.OptionalNumber(row),
        };

    public static ValueKind Amount { get; } = Number with { Schema = AmountSchema };

    public static ValueKind Positive { get; } =
        Number with
        {
            Schema = """{"type":"number","exclusiveMinimum":0,"maximum":1e30}""",
        };

    public static ValueKind Share { get; } = Number with { Schema = """{"type":"number","minimum":0,"maximum":1}""" };

    public static ValueKind Count { get; } =
        new("""{"type":"integer","minimum":0}""", json => json.Whole())
        {
            FromSetting = (setting, _) => setting.Whole(),
            FromCell = (field, row) => field.OptionalCount(row),
        };

    public static ValueKind Text { get; } =
        new("""{"type":"string"}""", json => json.Text())
        {
            FromSetting = (setting, _) => setting.Value,
            FromCell = (field, row) => field.OptionalText(row),
            IsTextual = true,
        };

    public static ValueKind Flag { get; } =
        new("""{"type":"boolean"}""", json => json.Boolean())
        {
            FromCell = (field, row) => field.IsYes(row),
            ToCell = _ => "yes",
            IsTextual = true,
        };

    /// <summary>How many stores a customer weighs: a whole number, or "all".</summary>
    public static ValueKind StoreCount { get; } =
        new("""{"anyOf":[{"type":"integer","minimum":1},{"const":"all"}]}""", json => StoreCounts.Read(json))
        {
            ToJson = (json, count) => json.WriteValue(StoreCounts.Cell(count)),
            FromSetting = (setting, _) => StoreCounts.Read(setting),
            FromCell = (field, row) => StoreCounts.Read(field, row),
            ToCell = StoreCounts.Cell,
            IsTextual = true,
        };

    /// <summary>A level's number. Outside JSON, its name will do.</summary>
    public static ValueKind LevelNumber { get; } =
        new(LevelSchema, json => json.Whole())
        {
            FromSetting = (setting, levels) =>
                InstanceParameters.FindLevel(levels, setting.Value)
                ?? throw setting.Fault($"the levels are {InstanceParameters.LevelChoices(levels)}"),
            IsTextual = true,
        };

    public static ValueKind LevelNumbers { get; } =
        new($$"""{"type":"array","items":{{LevelSchema}}}""", json => json.List(level => level.Whole()))
        {
            ToCell = levels => ListCells.Join(((ImmutableArray<int>)levels).Select(level => Invariant($"{level}"))),
            IsTextual = true,
        };

    public static ValueKind AmountPerLevel { get; } =
        new($$"""{"type":"array","minItems":1,"maxItems":4,"items":{{AmountSchema}}}""", json =>
            json.List(amount => amount.Number())
        )
        {
            IsPerLevel = true,
        };

    public static ValueKind Texts { get; } =
        new("""{"type":"array","items":{"type":"string"}}""", json => json.List(text => text.Text(), Limits.Sites))
        {
            FromCell = (field, row) => field.OptionalList(row),
            ToCell = texts => ListCells.Join((ImmutableArray<string>)texts),
            IsTextual = true,
        };

    public static ValueKind NumberById { get; } =
        new("""{"type":"object","additionalProperties":{"type":"number"}}""", json =>
            json.Map(number => number.Number())
        )
        {
            IsTextual = true,
        };

    /// <summary>Attributes or their weights. In a table each name has a column of its own.</summary>
    public static ValueKind NumberByName { get; } = NumberById with { IsTextual = false, HasColumn = false };

    public static ValueKind OneOf<T>()
        where T : struct, Enum =>
        new($$"""{"enum":["{{string.Join("\",\"", Enum.GetValues<T>().Select(Spelling.Of))}}"]}""", json =>
            json.OneOf<T>()
        )
        {
            ToJson = (json, value) => json.WriteStringValue(Spelling.Of((T)value)),
            FromSetting = (setting, _) => setting.OneOf<T>(),
            ToCell = value => Spelling.Of((T)value),
            IsTextual = true,
        };

    /// <summary>A list of records, which JSON has one to a line.</summary>
    public static ValueKind ListOf<T>(FieldTable<T> fields, int limit) =>
        new(Invariant($$"""{"type":"array","maxItems":{{limit}}}"""), json =>
            json.List(entry => fields.Read(entry, fields.Blank), limit)
        )
        {
            ToJson = (json, list) => json.WriteLines(null, (ImmutableArray<T>)list, fields.Write),
            Entries = fields.All,
        };

    /// <summary>The same kind for a limit, which a cell can lift with a word such as "none".</summary>
    public ValueKind AsLimit() =>
        this with
        {
            FromCell = (field, row) =>
                field.OptionalText(row) is { } text && NoLimit.Contains(Spelling.Key(text))
                    ? null
                    : FromCell?.Invoke(field, row),
        };

    /// <summary>The same kind for a column that its table's reader has rules of its own for.</summary>
    public ValueKind ReadByTable() => this with { FromCell = null };
}
