using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Cohilp.Experiments.Tables;
using Cohilp.Formats.Files;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Html;

/// <summary>A headline number, with what it is compared with.</summary>
internal sealed record Figure(string Label, string Value, string? Beside = null);

/// <summary>One HTML file that needs no other. All text goes in through methods that escape it.</summary>
internal sealed class Page(string title, string subtitle)
{
    private readonly StringBuilder _body = new();

    private JsonObject? _map;
    private int _charts;

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public void Verdict(string text, bool proved) =>
        Add($"<p class=\"verdict {(proved ? "proved" : "open")}\">{Escape(text)}</p>");

    public void Note(string text) => Add($"<p class=\"note\">{Escape(text)}</p>");

    public void Lead(string heading, string text) =>
        Add($"<section class=\"card decision\"><h2>{Escape(heading)}</h2><p>{Escape(text)}</p></section>");

    public void List(string heading, IEnumerable<string> items) =>
        Add(
            $"<section class=\"card list\"><h2>{Escape(heading)}</h2><ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul></section>"
        );

    public void Figures(IEnumerable<Figure> figures)
    {
        Add("<dl class=\"figures\">");
        foreach (var (label, value, beside) in figures)
        {
            var comparison = beside is null ? "" : $"<dd class=\"beside\">{Escape(beside)}</dd>";
            Add($"<div><dt>{Escape(label)}</dt><dd>{Escape(value)}</dd>{comparison}</div>");
        }

        Add("</dl>");
    }

    /// <summary>
    /// Lays out what the action adds: "split" puts a wide part beside a narrow one, "pair" two equal ones, "stack" one
    /// under another.
    /// </summary>
    public void Group(string layout, Action content)
    {
        Add($"<div class=\"{layout}\">");
        content();
        Add("</div>");
    }

    public void Table(TextTable table, bool folded = false)
    {
        string Row(string[] cells, string tag)
        {
            string Style(int column) => column < table.WordColumns ? "" : " class=\"n\"";
            var marked = cells.Select((cell, column) => $"<{tag}{Style(column)}>{Escape(cell)}</{tag}>");
            return $"<tr>{string.Concat(marked)}</tr>";
        }

        var head = Row(table.Header, "th");
        var body = string.Concat(table.Rows.Select(row => Row(row, "td")));
        Add(
            folded
                ? $"<details class=\"card\"><summary>{Escape(table.Title)}</summary>"
                : $"<section class=\"card\"><h2>{Escape(table.Title)}</h2>"
        );
        Add($"<div class=\"scroll\"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>");
        Array.ForEach(table.Notes, Note);
        Add(folded ? "</details>" : "</section>");
    }

    public void Chart(Chart chart)
    {
        Add(
            $"<section class=\"card\"><h2>{Escape(chart.Title)}</h2><div class=\"chart\" role=\"img\" "
                + $"aria-label=\"{Escape(chart.Title)}\">{ChartFigure.Svg(chart, _charts++)}</div>"
        );
        Note(chart.Caption);
        Add("</section>");
    }

    /// <summary>
    /// What was read, at the end. Warnings are announced at the top, since they may put the whole page in doubt.
    /// </summary>
    public void Account(IReadOnlyList<string> summary, IReadOnlyList<string> warnings)
    {
        if (summary.Count + warnings.Count == 0)
        {
            return;
        }

        if (warnings.Count > 0)
        {
            var count = Wording.Count(warnings.Count, "warning");
            _body.Insert(
                0,
                $"<p class=\"verdict open\">Reading the input gave {count}; "
                    + "see <a href=\"#read\">what was read</a>.</p>\n"
            );
        }

        var items = warnings
            .Select(warning => $"<li><b>Warning:</b> {Escape(warning)}</li>")
            .Concat(summary.Select(line => $"<li>{Escape(line)}</li>"));
        Add($"<section class=\"card\" id=\"read\"><h2>What was read</h2><ul>{string.Concat(items)}</ul></section>");
    }

    public void Map(JsonObject data)
    {
        _map = data;
        Add(Assets.Text("map.html"));
    }

    public void Save(string path) => AtomicFile.WriteText(path, writer =>
        {
            writer.WriteLine(
                "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta "
                    + "name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
            );
            writer.WriteLine(
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                    + "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:\">"
            );
            writer.WriteLine(
                $"<title>{Escape(title)}</title>\n<style>\n{Assets.Text("page.css")}</style>\n</head>\n<body>"
            );
            writer.WriteLine(
                $"<header><h1>{Escape(title)}</h1><p>{Escape(subtitle)}</p></header>\n<main>\n{_body}</main>\n"
                    + $"<footer>Made with Cohilp {Escape(Study.ProgramVersion.Split('+')[0])}</footer>"
            );
            if (_map is not null)
            {
                // The default JSON encoder escapes < and &, so no name can end the script element.
                writer.WriteLine($"<script type=\"application/json\" id=\"map-data\">{_map.ToJsonString()}</script>");
                writer.WriteLine($"<style>{Assets.Text("kit/vendor/leaflet.css")}{Assets.Text("kit/map.css")}</style>");
                writer.WriteLine($"<script>{Assets.Text("kit/vendor/leaflet.js")}</script>");
                writer.WriteLine($"<script type=\"module\">\n{Assets.MapScript()}</script>");
            }

            writer.WriteLine("</body>\n</html>");
        });

    private void Add(string html) => _body.Append(html).Append('\n');
}
