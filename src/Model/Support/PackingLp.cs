namespace Cohilp.Model.Support;

/// <summary>
/// A small linear programme: maximise <c>gains · x</c> where <c>rows · x &lt;= limits</c> and no x is negative. No limit is negative
/// either, so the simplex method can start from 0. Its answers only steer searches, and no bound rests on them.
/// </summary>
public static class PackingLp
{
    // The caller scales its numbers to about 1.
    private const double LeastGain = 1e-14;
    private const double LeastPivot = 1e-11;
    private const int PivotsPerRow = 50;

    /// <summary>The best values, and the price of each row. The rows must limit every value.</summary>
    public static (double[] Values, double[] Prices) Maximise(double[] gains, double[][] rows, double[] limits)
    {
        // Each line of the tableau has the variables, then the slacks, and last its limit.
        double[] Slacks(int own) => [.. limits.Select((_, row) => row == own ? 1.0 : 0)];
        double[][] tableau = [.. rows.Select((row, number) => (double[])[.. row, .. Slacks(number), limits[number]])];
        double[] reduced = [.. gains, .. Slacks(-1), 0];
        int[] basis = [.. Enumerable.Range(gains.Length, rows.Length)];
        for (var pivots = 0; pivots < PivotsPerRow * rows.Length; pivots++)
        {
            var entering = Enumerable.Range(0, reduced.Length - 1).MaxBy(column => reduced[column]);
            int[] blocking = [.. Enumerable.Range(0, rows.Length).Where(row => tableau[row][entering] > LeastPivot)];
            if (!(reduced[entering] > LeastGain) || blocking.Length == 0)
            {
                break;
            }

            var leaving = blocking.MinBy(row => Math.Max(0, tableau[row][^1]) / tableau[row][entering]);
            Pivot([.. tableau, reduced], leaving, entering);
            basis[leaving] = entering;
        }

        double ValueOf(int variable) =>
            Array.IndexOf(basis, variable) is >= 0 and var row ? Math.Max(0, tableau[row][^1]) : 0;
        return (
            [.. gains.Select((_, variable) => ValueOf(variable))],
            Array.ConvertAll(reduced[gains.Length..^1], gain => Math.Max(0, -gain))
        );
    }

    private static void Pivot(double[][] lines, int leaving, int entering)
    {
        var pivot = lines[leaving];
        var scale = pivot[entering];
        for (var column = 0; column < pivot.Length; column++)
        {
            pivot[column] /= scale;
        }

        foreach (var line in lines.Where(line => line != pivot))
        {
            var factor = line[entering];
            for (var column = 0; column < line.Length; column++)
            {
                line[column] -= factor * pivot[column];
            }
        }
    }
}
