using System.Text.RegularExpressions;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Messages;

/// <summary>Collects what a reader did with everything that it was given.</summary>
/// <param name="warn">Told of each warning at once, since an error may end the reading.</param>
public sealed partial class Account(Action<string>? warn)
{
    private const int MostNamed = 5;

    private const int MostAlike = 3;

    private readonly HashSet<string> _warned = [];
    private readonly OrderedDictionary<string, Question> _questions = [];
    private readonly OrderedDictionary<string, List<string>> _alike = [];

    /// <summary>For the steps that take long.</summary>
    internal Roads.Networks.Work Work { get; init; } = Roads.Networks.Work.Quiet;

    internal List<string> Summary { get; } = [];

    internal List<string> Columns { get; } = [];

    internal List<string> Warnings { get; } = [];

    internal SortedSet<string> Files { get; } = new(StringComparer.Ordinal);

    /// <summary>The first few of a list, and how many more there are.</summary>
    public static string Some(IEnumerable<string> names, int most = MostNamed)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most))
            + (all.Length > most ? Invariant($" and {all.Length - most:N0} more") : "");
    }

    public static string SomeQuoted(IEnumerable<string> texts, int most = MostNamed) =>
        Some(texts.Select(Wording.Quote), most);

    /// <summary>Of warnings that differ only in their ids and numbers, the first few are given.</summary>
    internal void Warn(string warning)
    {
        if (!_warned.Add(warning))
        {
            return;
        }

        var kind = Particulars().Replace(warning, "");
        _alike.TryAdd(kind, []);
        _alike[kind].Add(warning);
        if (_alike[kind].Count <= MostAlike)
        {
            Give(warning);
        }
    }

    /// <summary>The reading goes on, so that it ends with all its questions. See <see cref="Question"/>.</summary>
    internal void Ask(string doubt, params Remedy[] remedies) =>
        _questions.TryAdd(doubt, new Question(doubt, remedies));

    /// <summary>Runs a reading, which fails if it leaves a question.</summary>
    /// <exception cref="InputException">The reading's own, or one with a line for each question.</exception>
    internal T Settle<T>(Func<T> read)
    {
        T result;
        try
        {
            result = read();
        }
        catch (InputException error) when (_questions.Count > 0)
        {
            throw new QuestionsException([.. _questions.Values], error.Message);
        }

        CountRepeats();
        return _questions.Count == 0 ? result : throw new QuestionsException([.. _questions.Values], null);
    }

    // Gives a count of each kind of warning that was held back.
    private void CountRepeats()
    {
        foreach (var alike in _alike.Values.Where(alike => alike.Count > MostAlike))
        {
            var others = alike[(MostAlike + 1)..].Select(warning => Difference(warning, alike[MostAlike]));
            var more = alike.Count - MostAlike - 1;
            Give(
                more == 0
                    ? alike[MostAlike]
                    : Invariant($"{alike[MostAlike]} So it is with {more:N0} more: {Some(others)}.")
            );
        }

        _alike.Clear();
    }

    // The first id or number by which a warning differs from another of its kind.
    private static string Difference(string warning, string example) =>
        Particulars()
            .Matches(warning)
            .Select(match => match.Value)
            .Where((text, n) => text != Particulars().Matches(example).ElementAtOrDefault(n)?.Value)
            .FirstOrDefault("");

    [GeneratedRegex("\"[^\"]*\"|(row |feature )?[0-9][0-9.,]*(?<=[0-9])", RegexOptions.ExplicitCapture)]
    private static partial Regex Particulars();

    private void Give(string warning)
    {
        Warnings.Add(warning);
        warn?.Invoke(warning);
    }
}
