using Cohilp.Exact.BranchAndBound.Certificates;
using CheckerMarket = Cohilp.Checker.Markets.Market;
using CheckerRules = Cohilp.Checker.Markets.Rules;

namespace Cohilp.Tests;

/// <summary>
/// Writes a tree that no solver would: any splits, and one kind of step with random multipliers. A wrong proof shows only in
/// a tight bound, so the splits close in on one plan, and many multipliers have the values that are exact for a single plan.
/// </summary>
internal sealed class RandomTree(
    CheckerMarket market,
    CheckerRules rules,
    StepKind kind,
    Random random,
    CertificateBytes bytes
)
{
    private long _nextNumber = 1;

    /// <summary>By column, the size that it has in the plan to close in on; null for one that is closed.</summary>
    public required double?[] Focus { get; init; }

    /// <summary>Whether steps also fix columns. What that sets aside has one bound for all, which hides the others.</summary>
    public bool Fixes { get; init; }

    private int[] Columns => [.. market.Columns.Select(column => column.Number)];

    /// <summary>Splits off one column after another, until only the plan in focus is left.</summary>
    public void WriteTowardFocus(bool inBoxes)
    {
        bytes.Whole(inBoxes ? 1 : 0);
        _nextNumber = inBoxes ? (long)Math.Pow(5, market.Levels) : 1;
        int[] boxes =
        [
            .. Enumerable.Range(0, (int)_nextNumber).Where(name => Checker.Nodes.Boxes.Named(market, name) is not null),
        ];
        long[] roots = inBoxes ? [BoxOfFocus(), random.Pick(boxes)] : [0];
        foreach (var root in roots.Distinct())
        {
            var node = root == roots[0] ? NarrowSizes(root) : root;
            foreach (var column in Columns.OrderBy(_ => random.Next()))
            {
                Bound(node);
                var (open, closed) = Split(StepKind.SplitColumn, node, column);
                Bound(Focus[column] is null ? open : closed);
                node = Focus[column] is null ? closed : open;
            }

            Bound(node);
            Bound(node);
        }

        bytes.Whole((int)StepKind.End);
    }

    /// <summary>Splits on all of some columns, so that the whole tree's bound is tight.</summary>
    public void WriteInFull(int[] columns)
    {
        bytes.Whole(0);
        long[] nodes = [0];
        foreach (var column in columns)
        {
            nodes =
            [
                .. nodes
                    .Select(node => Split(StepKind.SplitColumn, node, column))
                    .SelectMany(pair => new[] { pair.First, pair.Second }),
            ];
        }

        Array.ForEach([.. nodes, .. nodes], Bound);
        bytes.Whole((int)StepKind.End);
    }

    private (long First, long Second) Split(StepKind split, long node, int where)
    {
        bytes.Whole((int)split, node, where);
        _nextNumber += 2;
        return (_nextNumber - 2, _nextNumber - 1);
    }

    private double? SharedSize(int level) =>
        market.Columns.Where(column => column.Level == level && column.IsShared).Max(column => Focus[column.Number]);

    private long BoxOfFocus()
    {
        var box = 0L;
        double? below = null;
        foreach (var (level, limits) in market.Instance.Levels.Index())
        {
            var size = SharedSize(level);
            var digit =
                size is null ? 0
                : size == below ? 1
                : size == limits.MinAttractiveness && size > 0 ? 2
                : size == limits.MaxAttractiveness ? 4
                : 3;
            box += digit * (long)Math.Pow(5, level);
            below = size ?? below;
        }

        return box;
    }

    private long NarrowSizes(long node)
    {
        for (var level = 0; level < market.Levels; level++)
        {
            if (SharedSize(level) is { } size && random.Next(4) > 0)
            {
                var ratio = random.Pick(1.0001, 1.05, 2);
                node = Split(StepKind.SplitSize, node, level).First;
                bytes.Numbers(size / ratio);
                node = Split(StepKind.SplitSize, node, level).Second;
                bytes.Numbers(size * ratio);
            }
        }

        return node;
    }

    private void Bound(long node)
    {
        // Each step draws how many of its multipliers are anything but 0.
        var density = random.Pick(0, 0.1, 0.5, 1);
        double Amount(double scale) =>
            random.NextDouble() < density ? scale * random.Pick(1, 1, 1, 1e-6, 30) * random.NextDouble() : 0;
        int[] Some() => [.. Columns.Where(_ => random.NextDouble() < density / 2).Select(_ => random.Pick(Columns))];

        bytes.Whole((int)kind, node);
        if (kind == StepKind.Layout)
        {
            WriteLayout(Amount);
            return;
        }

        WriteRows(Amount);
        switch (kind)
        {
            case StepKind.Envelopes:
                WriteEnvelopes(Amount, Some);
                break;
            case StepKind.Tangents:
                WriteTangents(Amount, Some);
                break;
            case StepKind.Sets:
                Array.ForEach(market.Demands, _ => WritePriced(Some(), () => Amount(1)));
                break;
            case StepKind.Captures:
                WriteCaptures(Amount);
                break;
            default:
                WriteMixture(Amount);
                break;
        }

        bytes.List(Fixes && random.Next(8) == 0 ? Some() : []).List(Fixes && random.Next(4) == 0 ? Some() : []);
    }

    private void WritePriced(int[] columns, Func<double> price) =>
        bytes.List(columns).Numbers(columns.Select(_ => price()));

    private int WriteReply()
    {
        var stores = random.Next(1 + Math.Min(market.Instance.Sites.Length, market.Instance.Reaction?.Stores ?? 0));
        bytes.List([.. Enumerable.Range(0, market.Sites.Length).OrderBy(_ => random.Next()).Take(stores)]);
        return stores;
    }

    private void WriteRows(Func<double, double> amount)
    {
        double Multiplier(Checker.Markets.Row row) =>
            double.IsFinite(row.Most) && (double.IsInfinity(row.Least) || random.Next(2) == 0) ? amount(5) : -amount(5);

        var priced = rules.Rows.Select(Multiplier).Index().Where(row => row.Item != 0).ToArray();
        bytes
            .Whole(rules.Rows.Count)
            .List([.. priced.Select(row => row.Index)])
            .Numbers(priced.Select(row => row.Item));
    }

    private void WriteLayout(Func<double, double> amount)
    {
        if (CheckerMarket.TakesWorstFuture(market.Instance))
        {
            bytes.Whole(random.Next(market.Instance.Futures.Length));
        }

        WriteReply();
        int[] stores = [.. Columns.Where(column => Focus[column] is not null)];
        bytes.List(stores).Numbers(stores.Select(column => Focus[column]!.Value + amount(3)));
        bytes.Numbers(random.Pick(1, 1, 0.999, 0.5, 2), amount(1));
        bytes.Numbers(rules.Budgets.Where(budget => budget.Year is not null).Select(_ => amount(1)));
        bytes.Numbers(market.Instance.Levels.Select(_ => amount(1)));
    }

    private void WriteEnvelopes(Func<double, double> amount, Func<int[]> some)
    {
        bytes.Numbers(Enumerable.Range(0, market.Levels).Select(level => (SharedSize(level) ?? 0) + amount(20)));
        foreach (var demand in market.Demands)
        {
            bytes.Numbers(amount(demand.Amount));
            WritePriced(some(), () => random.NextDouble() * demand.Amount);
        }
    }

    private void WriteTangents(Func<double, double> amount, Func<int[]> some)
    {
        bytes.Numbers(market.Demands.SelectMany(_ => new[] { Math.Abs(1 - amount(1)), amount(2) }));
        WritePriced(some(), () => amount(100) - amount(100));
    }

    private void WriteMixture(Func<double, double> amount)
    {
        var replies = random.Next(1, 4);
        bytes.Whole(replies);
        for (var reply = 0; reply < replies; reply++)
        {
            WriteReply();
            bytes.Numbers(reply == 0 ? 0.3 : amount(3));
        }

        bytes.Numbers(market.Demands.Select(demand => amount(demand.Amount)));
    }

    private void WriteCaptures(Func<double, double> amount)
    {
        var strategies = random.Next(1, 4);
        bytes.Whole(strategies);
        for (var strategy = 0; strategy < strategies; strategy++)
        {
            var stores = WriteReply();
            bytes.List([.. Enumerable.Range(0, stores).Select(_ => random.Next(market.Instance.Sites.Length))]);
            bytes.Numbers(strategy == 0 ? 0.3 : amount(3));
        }

        bytes.Numbers(market.Demands.Select(_ => amount(1)));
    }
}
