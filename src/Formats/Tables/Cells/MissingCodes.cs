namespace Cohilp.Formats.Tables.Cells;

/// <summary>The user's own codes for "no value", such as -666666666 in the US census.</summary>
internal sealed class MissingCodes
{
    private readonly string[] _texts;
    private readonly double[] _numbers;

    public MissingCodes(ReadingSettings settings, string table)
    {
        var setting = settings.For(table, "missing");
        AreStated = setting is not null;
        _texts = setting is { IsNone: false } ? setting.Items() : [];
        _numbers = [.. _texts.Select(text => NumberText.Readings(text).WithPoint).OfType<double>()];
    }

    /// <summary>Whether the user has said what the codes are, or that there are none.</summary>
    public bool AreStated { get; }

    public bool IsEmpty => _texts.Length == 0;

    public bool Has(double number) => _numbers.Contains(number);

    public bool Has(string text) => _texts.Contains(text.Trim(), StringComparer.OrdinalIgnoreCase);
}
