using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>
/// One column of attributes, which several tables may have. A column of numbers, or of yes and no, is one attribute. A column of
/// text gives one for each of its values, such as <c>brand:Aldi</c>.
/// </summary>
public sealed class AttributeColumn
{
    /// <summary>It stands between a text column's name and one of its values.</summary>
    public const char Separator = ':';

    private readonly string _name;
    private readonly Dictionary<Table, Field> _fields;
    private readonly bool _isYesOrNo;

    // By a text's key, its attribute. It is null for a column that is one attribute.
    private readonly Dictionary<string, string>? _ofText;

    /// <param name="name">What the attribute is called.</param>
    /// <param name="fields">The column in each table that has it.</param>
    internal AttributeColumn(string name, Field[] fields)
    {
        _name = name;
        _fields = fields.ToDictionary(field => field.Table);
        string[] texts =
        [
            .. fields.SelectMany(field => field.Table.Rows.Select(row => TextOf(field, row))).OfType<string>(),
        ];

        // A column of numbers with a slip in it stays one, so that the slip is an error.
        var isNumeric = 2 * texts.Count(text => NumberText.IsNumber(new Cell(text))) >= texts.Length;
        _isYesOrNo = !isNumeric && texts.All(text => YesOrNo.Of(text) is not null);
        _ofText =
            isNumeric || _isYesOrNo
                ? null
                : texts.DistinctBy(Spelling.Key).ToDictionary(Spelling.Key, text => $"{name}{Separator}{text}");
        if (_ofText?.Count > Limits.Attributes)
        {
            throw fields[0]
                .Table.Fault(
                    null,
                    fields[0].Index,
                    Invariant(
                        $"it has {_ofText.Count:N0} different texts, and each would be an attribute; the limit is {Limits.Attributes}"
                    )
                );
        }
    }

    internal bool IsText => _ofText is not null;

    /// <summary>Its attributes.</summary>
    internal IEnumerable<string> Names => _ofText?.Values.AsEnumerable() ?? [_name];

    /// <summary>The column that an attribute is from.</summary>
    public static string Of(string attribute) => attribute.Split(Separator, 2)[0];

    /// <summary>The attribute that a row states, with its value; null for a blank, or a table without this column.</summary>
    internal (string Name, double Value)? Read(Table table, GridRow row)
    {
        if (!_fields.TryGetValue(table, out var field) || TextOf(field, row) is not { } text)
        {
            return null;
        }

        return _ofText is not null ? (_ofText[Spelling.Key(text)], 1)
            : _isYesOrNo ? (_name, YesOrNo.Of(text) == true ? 1 : 0)
            : (_name, field.Number(row));
    }

    private static string? TextOf(Field field, GridRow row) =>
        field.OptionalText(row) is { } text && (!MissingValues.Is(text) || Spelling.Key(text) == "none") ? text : null;
}
