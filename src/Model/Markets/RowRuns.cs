namespace Cohilp.Model.Markets;

/// <summary>Shares a long pass over a market's rows among its threads.</summary>
internal static class RowRuns
{
    // Some tens of milliseconds. A shorter pass is not worth waking a thread for.
    private const long LeastSharedWork = 2_000_000;

    // Fixed, so that sums keep their order on any number of threads.
    private const int Runs = 16;

    /// <summary>Visits consecutive runs of rows, and returns what it makes of each, in order.</summary>
    /// <param name="market">The market.</param>
    /// <param name="stores">How many stores the pass looks at for each row.</param>
    /// <param name="visit">Takes the first row of a run, and the one after its last.</param>
    public static T[] Select<T>(Market market, int stores, Func<int, int, T> visit)
    {
        var rows = market.Demand.Length;
        if ((long)rows * stores < LeastSharedWork)
        {
            return [visit(0, rows)];
        }

        var results = new T[Runs];
        var options = new ParallelOptions { MaxDegreeOfParallelism = market.Threads };
        Parallel.For(0, Runs, options, run => results[run] = visit(run * rows / Runs, (run + 1) * rows / Runs));
        return results;
    }

    public static void ForEach(Market market, int stores, Action<int, int> visit) =>
        Select(market, stores, (first, end) =>
        {
            visit(first, end);
            return true;
        });

    /// <summary>Adds up what each run makes by site.</summary>
    public static double[] Sum(Market market, int stores, Func<int, int, Lanes[]> visit)
    {
        var runs = Select(market, stores, visit);
        var sums = new double[runs[0].Length];
        foreach (var run in runs)
        {
            for (var n = 0; n < sums.Length; n++)
            {
                sums[n] += Vector512.Sum(run[n]);
            }
        }

        return sums;
    }
}
