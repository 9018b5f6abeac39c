using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Those of a setting's conditions whose columns a table has. A join's other table may have the rest.</summary>
internal sealed class RowFilter
{
    // A value that was meant is looked for among this many.
    private const int MostTextsKept = 5000;

    private readonly Table _table;
    private readonly Setting? _setting;
    private readonly Condition[] _conditions;
    private readonly List<Test> _tests = [];

    public RowFilter(Table table, Setting? setting)
    {
        _table = table;
        _setting = setting;
        _conditions = Condition.AllOf(setting);
        foreach (var condition in _conditions)
        {
            if (table.Consult(condition.Header) is { } field)
            {
                _tests.Add(new Test(condition, field));
            }
        }
    }

    public IReadOnlyList<Test> Tests => _tests;

    public bool IsEmpty => _tests.Count == 0;

    /// <summary>Refuses a condition on a column that the table lacks.</summary>
    public static RowFilter Whole(Table table, Setting? setting)
    {
        if (
            setting is not null
            && Array.Find(Condition.AllOf(setting), test => table.Consult(test.Header) is null) is { } lost
        )
        {
            throw setting.Fault($"{table.Label} has no column {Wording.Quote(lost.Header)}. {table.HeadersFound}");
        }

        return new RowFilter(table, setting);
    }

    public bool Keeps(GridRow row)
    {
        _tests.ForEach(test => test.See(row));
        return _tests.TrueForAll(test => test.Condition.Holds(test.Field, row));
    }

    /// <summary>What the rows so far hold in the columns that are tested, for a filter that keeps none.</summary>
    public string Examples() =>
        string.Join(
            "; ",
            _tests.Select(test => $"{Wording.Quote(test.Condition.Header)} holds {Account.SomeQuoted(test.Texts, 8)}")
        );

    /// <summary>A value that no row has is a slip, unless it only guards against rows that may come.</summary>
    public void AskAboutUnmatched()
    {
        foreach (var test in _tests)
        {
            foreach (var value in test.Unmatched)
            {
                var nearest = Wording.Nearest(value, test.Texts);
                var isSlip = Wording.IsSlip(value, nearest) && !NumberText.IsNumber(new Cell(value));
                if (isSlip || !test.Condition.IsNegated)
                {
                    string[] others = [.. test.Condition.Values.Where(other => other != value)];
                    (string, string)[] corrected = isSlip
                        ? [($"{Wording.Quote(nearest)} is meant", test.Condition.With([.. others, nearest]))]
                        : [];
                    Ask(
                        test,
                        $"no row has {Wording.Quote(value)}, which the setting {_setting?.Key} names. It holds {Account.SomeQuoted(test.Texts)}.",
                        [.. corrected, ("there is no such row", others.Length > 0 ? test.Condition.With(others) : "")]
                    );
                }
            }
        }
    }

    /// <summary>Asks a question whose answers are the whole setting, with one condition rewritten.</summary>
    public void Ask(Test test, string cause, params (string When, string Condition)[] answers)
    {
        string Rewritten(string changed)
        {
            var all = _conditions.Select(condition =>
                condition == test.Condition ? changed : condition.With(condition.Values)
            );
            return string.Join("; ", all.Where(text => text.Length > 0).DefaultIfEmpty("none"));
        }

        _table.Set.Account.Ask(
            $"{_table.Place(null, test.Field.Index)}: {cause}",
            Array.ConvertAll(answers, answer => new Remedy(
                answer.When,
                _setting?.Key ?? "",
                Rewritten(answer.Condition)
            ))
        );
    }

    /// <summary>A condition on one column, with what the rows have shown of it.</summary>
    public sealed class Test(Condition condition, Field column)
    {
        public Condition Condition => condition;

        public Field Field => column;

        /// <summary>The different texts of the rows so far.</summary>
        public HashSet<string> Texts { get; } = [];

        /// <summary>The condition's values that none of those rows has.</summary>
        public List<string> Unmatched { get; } =
            condition.IsComparison ? [] : [.. condition.Values.Where(value => value.Length > 0)];

        public void See(GridRow row)
        {
            if (column.OptionalText(row) is not { } text || Texts.Contains(text))
            {
                return;
            }

            Unmatched.RemoveAll(value => condition.Matches(text, value));
            if (Texts.Count < MostTextsKept)
            {
                Texts.Add(text);
            }
        }
    }
}
