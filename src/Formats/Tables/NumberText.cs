using System.Text.RegularExpressions;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables;

[Flags]
internal enum DecimalMark
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>
/// Numbers as people write them: either decimal mark, with or without thousands separators and a currency sign.
/// </summary>
internal static partial class NumberText
{
    private static readonly System.Buffers.SearchValues<char> PlainCharacters = System.Buffers.SearchValues.Create(
        "0123456789.,-"
    );

    /// <summary>
    /// The value with a decimal point, and with a decimal comma; null for a reading that is not possible.
    /// </summary>
    public static (double? WithPoint, double? WithComma) Readings(string text)
    {
        if (text.AsSpan().ContainsAnyExcept(PlainCharacters))
        {
            text = Currency().Replace(string.Concat(text.Select(Spelling.Narrow)).Replace('\u2212', '-'), "").Trim();
        }

        return (Read(text, PointNumber(), '.'), Read(text, CommaNumber(), ','));
    }

    /// <summary>The decimal mark that this text proves its writer uses, if any.</summary>
    public static DecimalMark Evidence(string text) =>
        text.AsSpan().ContainsAny('.', ',')
            ? Readings(text) switch
            {
                (not null, null) => DecimalMark.Point,
                (null, not null) => DecimalMark.Comma,
                _ => DecimalMark.None,
            }
            : DecimalMark.None;

    /// <summary>
    /// 12.0 as 12, which is what a program that stores ids as numbers makes of it. Other text is unchanged.
    /// </summary>
    public static string WithoutZeroDecimals(string text)
    {
        var point = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        var hasOnlyZeros = point > 0 && text[point] is '.' or ',' && text.AsSpan(point + 1).IndexOfAnyExcept('0') < 0;

        // With three zeros after a comma, it may as well be thousands.
        return hasOnlyZeros && text[point..] != ",000" ? text[..point] : text;
    }

    public static bool IsNumber(Cell cell) => cell.Number is not null || Readings(cell.Text) is not (null, null);

    private static double? Read(string text, Regex form, char mark) =>
        text.Length <= 400 && form.IsMatch(text)
            ? double.Parse(
                string.Concat(text.Where(c => char.IsAsciiLetterOrDigit(c) || c is '+' or '-' || c == mark))
                    .Replace(',', '.'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            )
            : null;

    [GeneratedRegex(
        @"^[+-]?(([0-9]+|[1-9][0-9]{0,2}([,'’ \u00A0\u202F\u2009][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex PointNumber();

    [GeneratedRegex(
        @"^[+-]?(([0-9]+|[1-9][0-9]{0,2}([.'’ \u00A0\u202F\u2009][0-9]{3})+)(,[0-9]*)?|,[0-9]+)([eE][+-]?[0-9]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"(?<=^\s*-?)\p{Sc}\s*|[\p{Sc}°]\s*$")]
    private static partial Regex Currency();
}
