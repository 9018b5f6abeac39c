using Cohilp.Formats.Messages;

namespace Cohilp.Formats.Tables;

/// <summary>The ways in which people and programs write yes and no.</summary>
internal static class YesOrNo
{
    private static readonly string[] Yes = ["yes", "y", "true", "t", "x", "1", "ja", "wahr", "oui", "vrai"];
    private static readonly string[] No = ["no", "n", "false", "f", "0", "nein", "falsch", "non", "faux"];

    /// <summary>Null for a text that is neither.</summary>
    public static bool? Of(string text)
    {
        var word = Spelling.Key(NumberText.WithoutZeroDecimals(text.Trim()));
        var isKnown = !text.StartsWith('-') && (Yes.Contains(word) || No.Contains(word));
        return isKnown ? Yes.Contains(word) : null;
    }
}
