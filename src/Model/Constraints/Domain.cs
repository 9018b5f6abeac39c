namespace Cohilp.Model.Constraints;

/// <summary>What is decided about a column.</summary>
public enum Decision : byte
{
    Free,
    Open,
    Closed,
}

/// <summary>A set of layouts: those with some columns decided, and a range for each level's number of stores.</summary>
public sealed class Domain(ColumnNumbers numbers, Decision[] columns, int[] least, int[] most)
{
    internal ColumnNumbers Numbers => numbers;

    public ReadOnlySpan<Decision> Columns => columns;

    /// <summary>By level, the fewest stores, counting those decided.</summary>
    public int[] Least => least;

    public int[] Most => most;

    /// <summary>Counts the decisions, so that propagation can tell when nothing more follows.</summary>
    public int Changes { get; private set; }

    public Decision this[int column] => columns[column];

    internal Decision this[Column column] => columns[numbers.Of(column)];

    public Domain Copy() => new(numbers, [.. columns], [.. least], [.. most]);

    /// <summary>Decides a free column. A site takes one level, so opening it closes the site's others.</summary>
    public void Decide(int column, Decision decision)
    {
        if (decision == Decision.Open)
        {
            columns.AsSpan(numbers.Of(numbers[column].Site, 0), numbers.Levels).Fill(Decision.Closed);
        }

        columns[column] = decision;
        Changes++;
    }

    /// <summary>The layout of the columns that are decided open.</summary>
    public int[] Layout()
    {
        var layout = new int[numbers.Sites];
        Array.Fill(layout, Layouts.Closed);
        for (var number = 0; number < columns.Length; number++)
        {
            if (columns[number] == Decision.Open)
            {
                var (site, level) = numbers[number];
                layout[site] = level;
            }
        }

        return layout;
    }

    public bool Holds(int[] layout)
    {
        bool KeepsDecision(int number) =>
            columns[number]
            != (layout[numbers[number].Site] == numbers[number].Level ? Decision.Closed : Decision.Open);
        bool KeepsCount(int level) =>
            layout.AsSpan().Count(level) is var count && count >= least[level] && count <= most[level];
        return Enumerable.Range(0, columns.Length).All(KeepsDecision)
            && Enumerable.Range(0, least.Length).All(KeepsCount);
    }
}
