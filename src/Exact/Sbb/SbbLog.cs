namespace Cohilp.Exact.Sbb;

/// <summary>The lines of <see cref="SbbSolver.NodeLog"/>.</summary>
internal static class SbbLog
{
    private static readonly int[] Widths = [7, 7, 5, 14, 14, 14];

    public static string Header => Line(["node", "open", "depth", "relaxation", "best", "bound"], "outcome");

    /// <summary>The three counts, and the three amounts as profit.</summary>
    public static string Of(long[] counts, IEnumerable<double> amounts, string outcome) =>
        Line(
            [
                .. counts.Select(count => Invariant($"{count}")),
                .. amounts.Select(amount => double.IsFinite(amount) ? Invariant($"{amount:G8}") : "-"),
            ],
            outcome
        );

    private static string Line(string[] cells, string outcome) =>
        $"{string.Join(' ', cells.Zip(Widths, (cell, width) => cell.PadLeft(width)))}  {outcome}";
}
