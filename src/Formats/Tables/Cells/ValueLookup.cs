using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>What each text in a column stands for, from a setting such as "Supermarket: 30; ~express: 2".</summary>
internal sealed class ValueLookup
{
    // Before a text, this lets it match any part of a cell.
    private const char Partial = '~';

    private readonly OrderedDictionary<string, Cell> _values = new(StringComparer.OrdinalIgnoreCase);

    public ValueLookup(Setting setting)
    {
        Key = setting.Key;
        foreach (var item in setting.Items())
        {
            var colon = item.LastIndexOf(':');
            if (colon <= 0 || colon == item.Length - 1)
            {
                throw setting.Fault($"{Wording.Quote(item)} is not of the form TEXT: VALUE");
            }

            if (!_values.TryAdd(item[..colon].Trim(), Cell.OfDigits(item[(colon + 1)..].Trim())))
            {
                throw setting.Fault($"{Wording.Quote(item[..colon].Trim())} is listed twice");
            }
        }
    }

    /// <summary>The setting's key.</summary>
    public string Key { get; }

    /// <summary>The whole text comes first, and then the parts in their order.</summary>
    public Cell? Find(Cell cell) =>
        _values.TryGetValue(cell.Text.Trim(), out var value)
            ? value
            : _values
                .Where(entry =>
                    entry.Key is [Partial, _, ..]
                    && cell.Text.Contains(entry.Key[1..].Trim(), StringComparison.OrdinalIgnoreCase)
                )
                .Select(entry => (Cell?)entry.Value)
                .FirstOrDefault();
}
