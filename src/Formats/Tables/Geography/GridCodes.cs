using System.Text.RegularExpressions;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Geography;

/// <summary>The ids of INSPIRE's grid cells, which European censuses give in place of coordinates.</summary>
internal static partial class GridCodes
{
    // The short form is only used in this system.
    private const int European = 3035;

    /// <summary>Of <c>CRS3035RES1000mN2689000E4337000</c> or <c>1kmN2689E4337</c>; null for any other text.</summary>
    public static (int Epsg, Point Centre)? Read(string text)
    {
        if (Form().Match(text.Trim()) is not { Success: true } code)
        {
            return null;
        }

        double Number(string part) => double.Parse(code.Groups[part].Value, CultureInfo.InvariantCulture);
        var side = Number("side") * (code.Groups["km"].Success ? 1000 : 1);

        // The short form drops as many zeros from the lower left corner as the side has in metres.
        var isShort = !code.Groups["system"].Success;
        var digits = Invariant($"{side}");
        var unit = isShort ? Math.Pow(10, digits.Length - digits.TrimEnd('0').Length) : 1;
        var centre = new Point((Number("east") * unit) + (side / 2), (Number("north") * unit) + (side / 2));
        return (isShort ? European : (int)Number("system"), centre);
    }

    [GeneratedRegex(
        "^([A-Z]{2}_)?(CRS(?<system>[0-9]{4,5})RES)?(?<side>[1-9][0-9]{0,5})(?<km>k)?mN(?<north>[0-9]{1,8})E(?<east>[0-9]{1,8})$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form();
}
