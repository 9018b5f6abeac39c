using System.Text;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Tables;

/// <summary>A table of finished text. Each way of showing it escapes that text for its own medium.</summary>
public sealed record TextTable(string Title, string[] Header, string[][] Rows)
{
    /// <summary>So many columns at the left hold words; the rest hold numbers, and align right.</summary>
    public int WordColumns { get; init; } = 1;

    public string[] Notes { get; init; } = [];

    public static string Amount(double? value) => value is { } number ? Wording.Amount(number) : "-";

    public static string Gap(double? gap, string? qualifier = null) =>
        gap is { } value ? qualifier + Wording.Percent(value) : "-";

    public static string Seconds(double? value) =>
        value?.ToString(value < 10 ? "F3" : "F1", CultureInfo.InvariantCulture) ?? "-";

    public static string Share(double? fraction) => fraction is { } value ? Invariant($"{100 * value:F1}%") : "-";

    internal string ToMarkdown()
    {
        static string Escape(string text) =>
            string.Concat(
                Wording
                    .Printable(text)
                    .Select(c =>
                        c == '<' ? "&lt;"
                        : c == '&' ? "&amp;"
                        : "\\|*_`[]$".Contains(c) ? $"\\{c}"
                        : $"{c}"
                    )
            );
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
        return $"## {Escape(Title)}\n\n"
            + Line(Header.Select(Escape))
            + Line(Header.Select((_, column) => column < WordColumns ? "---" : "---:"))
            + string.Concat(Rows.Select(row => Line(row.Select(Escape))))
            + string.Concat(Notes.Select(note => $"\n{Escape(note)}\n"));
    }

    /// <summary>Needs the booktabs and longtable packages.</summary>
    internal string ToLatex()
    {
        static string Escape(string text) =>
            string.Concat(
                Wording
                    .Printable(text)
                    .Select(c =>
                        c switch
                        {
                            '\\' => @"\textbackslash{}",
                            '~' => @"\textasciitilde{}",
                            '^' => @"\textasciicircum{}",
                            '<' => @"\textless{}",
                            '>' => @"\textgreater{}",
                            '|' => @"\textbar{}",
                            '[' or ']' or '*' => $"{{{c}}}",
                            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
                            _ => $"{c}",
                        }
                    )
            );
        static string Line(string[] cells) => string.Join(" & ", cells.Select(Escape)) + " \\\\\n";
        return new StringBuilder()
            .Append("\\begin{longtable}{")
            .Append('l', WordColumns)
            .Append('r', Header.Length - WordColumns)
            .Append("}\n")
            .Append("\\caption{")
            .Append(Escape(Title))
            .Append("} \\\\\n\\toprule\n")
            .Append(Line(Header))
            .Append("\\midrule\n\\endhead\n")
            .AppendJoin("", Rows.Select(Line))
            .Append("\\bottomrule\n\\end{longtable}\n")
            .AppendJoin("", Notes.Select(note => $"{{\\footnotesize {Escape(note)}\\par}}\n"))
            .ToString();
    }
}
