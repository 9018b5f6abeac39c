using System.Text.Json;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Formats.Fields;

/// <summary>Whether a file has a field.</summary>
internal enum Presence
{
    /// <summary>It is left out where it has its default value.</summary>
    Optional,

    /// <summary>It may be left out, but is always written.</summary>
    Written,

    /// <summary>It must be there wherever the object that holds it is.</summary>
    Required,
}

/// <summary>What a field is called, and what kind of value it holds.</summary>
internal interface IInstanceField
{
    /// <summary>Its key in JSON and in settings. A key such as <c>decay.offset</c> lies in an object of its own.</summary>
    string Key { get; }

    ValueKind Kind { get; }

    Presence Presence { get; }

    /// <summary>The first version of the format that has it.</summary>
    int Since { get; }
}

/// <summary>One field of a record of an instance. <see cref="InstanceFields"/> lists them all.</summary>
internal sealed record InstanceField<T>(string Key, ValueKind Kind, Presence Presence, int Since) : IInstanceField
{
    /// <summary>Its value in a record, or null where a file leaves it out.</summary>
    public required Func<T, object?> Get { get; init; }

    /// <summary>A copy of a record with another value.</summary>
    public required Func<T, object?, T> Set { get; init; }

    /// <summary>Its value in a record that does not state one.</summary>
    public required object? Default { get; init; }

    /// <summary>The key of the object that holds it; empty for the record itself.</summary>
    public string Group { get; } = Key.Contains('.') ? Key.Split('.')[0] : "";

    /// <summary>Its key within that object.</summary>
    public string Name { get; } = Key.Split('.')[^1];

    /// <summary>Its column in a table. A value for each level has this, followed by the level's number.</summary>
    public string Column { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(Key.Split('.')[^1]);

    /// <summary>The record with the value of a setting. The word "none" lifts a limit.</summary>
    public T Change(T record, Setting setting, IReadOnlyList<Level> levels)
    {
        var isLimit = Presence == Presence.Optional && Default is null or double.PositiveInfinity;
        return Set(record, isLimit && setting.IsNone ? Default : Kind.FromSetting?.Invoke(setting, levels));
    }

    public string[] Columns(int levels) =>
        !Kind.HasColumn ? []
        : Kind.IsPerLevel ? Tables.Columns.PerLevel(Column, levels)
        : [Column];

    /// <summary>Its cells in a record's row, one for each of <see cref="Columns"/>.</summary>
    public IEnumerable<object?> Cells(T record, int levels) =>
        Get(record) switch
        {
            null => new object?[Kind.IsPerLevel ? levels : 1],
            ImmutableArray<double> amounts => amounts.Cast<object?>(),
            var value => [Kind.ToCell(value)],
        };
}
