using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Asks about stores that <c>stores.ours</c> leaves to the competitor, though they bear a name like ours.</summary>
internal static class OwnBrands
{
    // A shorter name is part of many others, so it must be a word of its own.
    private const int LeastLetters = 5;

    /// <param name="isOurs">The filter, once it has seen every row.</param>
    public static void Check(RowFilter isOurs)
    {
        foreach (var test in isOurs.Tests.Where(test => test.Condition is { IsComparison: false, IsNegated: false }))
        {
            var onColumn = isOurs
                .Tests.Where(other => other.Field.Index == test.Field.Index)
                .Select(other => other.Condition);
            bool IsDecided(string text) =>
                onColumn.Any(condition => condition.Values.Any(value => condition.Matches(text, value)));
            AskAboutRelatives(isOurs, test, [.. test.Texts.Where(text => !IsDecided(text) && IsLikeOurs(text, test))]);
            if (!IsDecided(""))
            {
                AskAboutBlanks(isOurs, test);
            }
        }
    }

    private static void AskAboutRelatives(RowFilter isOurs, RowFilter.Test test, string[] relatives)
    {
        var condition = test.Condition;
        if (relatives.Length > 0)
        {
            isOurs.Ask(
                test,
                $"stores of {Account.SomeQuoted(relatives)} count as a competitor's, though the name is like ours.",
                ("they are ours", condition.With([.. condition.Values, .. relatives])),
                (
                    "they are not",
                    $"{condition.With(condition.Values)}; {condition.Header} != {string.Join('|', relatives)}"
                )
            );
        }
    }

    // A map's brand is often blank where its name says whose store it is.
    private static void AskAboutBlanks(RowFilter isOurs, RowFilter.Test test)
    {
        var (condition, table) = (test.Condition, test.Field.Table);
        var ofNames = table.Matches(header => Spelling.Key(header.Text).Contains("name", StringComparison.Ordinal));
        var suspects =
            from row in table.Rows
            where test.Field.OptionalText(row) is null
            from column in ofNames
            where IsLikeOurs(row[column].Text, test)
            select (Header: table.Headers[column].Text, row[column].Text);
        if (suspects.ToArray() is [var first, ..] all)
        {
            isOurs.Ask(
                test,
                $"it is blank for {Account.SomeQuoted(all.Select(suspect => suspect.Text))}, which would count as a competitor's, though the name is like ours.",
                ("the name says whose a store is", $"{first.Header} ~ {string.Join('|', condition.Values)}"),
                ("such stores are not ours", $"{condition.With(condition.Values)}; {condition.Header} !=")
            );
        }
    }

    private static bool IsLikeOurs(string text, RowFilter.Test test) =>
        test
            .Condition.Values.Where(name => name.Any(char.IsLetter))
            .Any(name => HasWords(text, name) || IsVariant(Spelling.Key(text), Spelling.Key(name)));

    private static bool HasWords(string text, string name) => Words(text).AsSpan().IndexOf(Words(name)) >= 0;

    private static bool IsVariant(string text, string name) =>
        name.Length >= LeastLetters && (text.Contains(name, StringComparison.Ordinal) || Wording.IsNear(text, name));

    private static string[] Words(string text) =>
        text.ToUpperInvariant()
            .Split([' ', '-', '_', '/', ',', '(', ')', '.', '\''], StringSplitOptions.RemoveEmptyEntries);
}
