using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Finding;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Surveying;

/// <summary>Which file is which table, and which column is which: what is read now, and what else could be.</summary>
public static class ColumnQuestions
{
    private const int MostRows = 2_000_000;

    private static readonly OrderedDictionary<string, string[]> MainColumns = new()
    {
        ["customers"] = ["id", "longitude", "latitude", "demand1"],
        ["sites"] = ["id", "longitude", "latitude", "open", "attractiveness"],
        ["competitors"] = ["id", "longitude", "latitude", "attractiveness"],
        ["stores"] = ["id", "longitude", "latitude", "attractiveness"],
    };

    /// <summary>It works on a market that cannot be read yet, and passes over what is at fault.</summary>
    public static Proposal[] For(string path, ReadingOptions options)
    {
        var tables = Attempt(() => new TableSet(path, options.Overrides(), new Account(null), options.IsConfined));
        if (tables is null)
        {
            return [];
        }

        string[] files = [.. Entry.In(path).Select(entry => entry.File?.Name ?? entry.Name)];
        Proposal[] costs = tables.Catalogue.Tables.Contains("levels") ? [] : [.. FolderSurvey.Costs];
        Proposal AsSet(Proposal question) =>
            tables.Settings[question.Key] is { } setting
                ? question with
                {
                    Value = setting.Value,
                    IsOptional = true,
                }
                : question;
        return [.. MainColumns.Keys.SelectMany(name => Of(name, tables, files)).Concat(costs).Select(AsSet)];
    }

    private static T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static IEnumerable<Proposal> Of(string name, TableSet tables, string[] files)
    {
        var sources = Attempt(() => tables.Catalogue.SourcesOf(name)) ?? [];
        var about = name == "stores" ? "stores of both chains" : name;
        yield return new($"{name}.file", sources.FirstOrDefault()?.File.Name, $"The file of the {about}.")
        {
            Choices = files,
            IsOptional = name != "customers" || sources.Length > 0,
        };

        // Without the user's settings, since one that is wrong must still be shown with its choices.
        var plain = new TableContext(new ReadingSettings(), new Account(null));
        if (
            Attempt(() => Array.ConvertAll(sources, source => plain.Load(name, source, MostRows)))
            is not [var first, ..] parts
        )
        {
            yield break;
        }

        string[] headers =
        [
            .. parts
                .SelectMany(part => part.Headers)
                .Select(header => header.Text)
                .Where(text => text.Length > 0)
                .Distinct(),
        ];
        var needsPlace = parts.All(part => part.System is null) && first.Candidates("x").Length == 0;
        string[] asked = [.. MainColumns[name].Where(column => needsPlace || !Columns.Coordinates.Contains(column))];
        var survey = new TableSurvey(name, parts).Proposals().ToDictionary(row => row.Key);
        foreach (var column in asked)
        {
            var found = first.Candidates(column) is [var only] ? first.Headers[only].Text : null;
            survey.Remove($"{name}.{column}", out var open);
            yield return new($"{name}.{column}", found, open is { Value: null } ? open.Note : "")
            {
                Choices = headers,
                IsOptional = open is not { Value: null },
            };
        }

        foreach (var row in survey.Values)
        {
            yield return row with
            {
                Value = null,
                IsOptional = row.IsOptional || row.Value is not null,
            };
        }
    }
}
