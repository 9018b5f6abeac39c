namespace Cohilp.Model.Algebra.Writers;

/// <summary>Readers of model files limit the length of a line.</summary>
internal static class LineWrapper
{
    private const int Width = 160;

    /// <summary>
    /// Breaks at spaces. Every line is indented, since GAMS gives a meaning to a * in the first column.
    /// </summary>
    /// <param name="writer">The file.</param>
    /// <param name="text">What may be broken.</param>
    /// <param name="ending">What follows it unbroken, on its last line.</param>
    public static void WriteWrapped(this TextWriter writer, string text, string ending = "")
    {
        var rest = text.AsSpan();
        while (rest.Length > Width && rest[..Width].LastIndexOf(' ') is > 0 and var space)
        {
            writer.WriteLine($" {rest[..space]}");
            rest = rest[(space + 1)..];
        }

        writer.WriteLine($" {rest}{ending}");
    }
}
