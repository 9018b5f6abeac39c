using Cohilp.Common;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>What each text in a column stands for, from a setting such as "Supermarket: 30; Kiosk: 2".</summary>
internal sealed class ValueLookup
{
    private readonly Dictionary<string, Cell> _values = new(StringComparer.OrdinalIgnoreCase);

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

    public Cell? Find(Cell cell) => _values.TryGetValue(cell.Text.Trim(), out var value) ? value : null;
}
