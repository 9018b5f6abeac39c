using System.Text.RegularExpressions;

namespace Cohilp.Formats.Messages;

/// <summary>Orders 20.2 before 20.10, and both before 100.1, in every locale.</summary>
public sealed partial class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y) =>
        string.CompareOrdinal(Padded(x), Padded(y)) is not 0 and var order ? order : string.CompareOrdinal(x, y);

    private static string Padded(string? text) => Digits().Replace(text ?? "", match => match.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
