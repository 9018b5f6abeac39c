using System.Text;
using System.Text.RegularExpressions;
using Cohilp.Formats.Messages;

namespace Cohilp.Formats.Files;

/// <summary>Works out how a file's text is encoded.</summary>
internal static partial class TextEncodings
{
    public const int BufferLength = 1 << 16;

    private const int Western = 1252;

    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: true,
        throwOnInvalidBytes: true
    );

    static TextEncodings() => RegisterCodePages();

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>
    /// UTF-8 if a stream is Unicode, for which the runtime also follows a byte-order mark. Otherwise it is the given code
    /// page or, with a warning, the commonest one.
    /// </summary>
    /// <remarks>
    /// No detector passes the saved files. UTF.Unknown 2.8 takes clean UTF-8 that says "Café" or "Cefalù" for a code page
    /// of Central Europe, which would change ids without a word.
    /// </remarks>
    public static Encoding Of(Stream bytes, string label, Encoding? codePage, Action<string>? warn)
    {
        using var reader = new StreamReader(bytes, StrictUtf8, bufferSize: BufferLength);
        var letters = new char[BufferLength];
        try
        {
            while (reader.Read(letters) > 0)
            {
                // Only whether all of it can be read matters here.
            }

            return Encoding.UTF8;
        }
        catch (DecoderFallbackException)
        {
            if (codePage is null)
            {
                warn?.Invoke(
                    $"{label}: not UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8; "
                        + "for tables, --set encoding=windows-1254 names another code page."
                );
            }

            return codePage ?? Encoding.GetEncoding(Western);
        }
    }

    /// <summary>An encoding by any of its usual names, such as <c>ANSI 1252</c>, <c>88591</c> or <c>UTF8</c>.</summary>
    public static Encoding? Find(string name)
    {
        var key = Spelling.Key(name);
        var standard = key switch
        {
            "utf8" or "utf8bom" or "utf8sig" => "utf-8",
            "sjis" or "shiftjis" => "shift_jis",
            "latin9" => "iso-8859-15",
            _ when IsoName().Match(key) is { Success: true } iso => $"iso-8859-{iso.Groups[1].Value}",
            _ when PageName().Match(key) is { Success: true } page => page.Groups[1].Value,
            _ => name.Trim(),
        };
        try
        {
            return int.TryParse(standard, CultureInfo.InvariantCulture, out var number) && number > 0
                ? Encoding.GetEncoding(number)
                : Encoding.GetEncoding(standard);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    [GeneratedRegex("^(?:iso)?8859([0-9]{1,2})$")]
    private static partial Regex IsoName();

    [GeneratedRegex("^(?:ansi|oem|cp|windows|win|ibm|ms|dos|codepage)*([0-9]{3,5})$")]
    private static partial Regex PageName();
}
