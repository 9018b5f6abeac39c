namespace Cohilp.Model.Scoring;

/// <summary>Scores layouts under all of a market's rules, a competitor's reply included. One for each thread.</summary>
public interface IPlanScorer
{
    /// <summary>Whether a score takes a proof of its own, so that one with little work leaves a gap.</summary>
    bool ScoresInStages => false;

    /// <summary>A layout's profit at its best attractiveness.</summary>
    /// <param name="layout">The layout.</param>
    /// <param name="floor">Where the profit is no higher, any value between the two may stand for it.</param>
    /// <param name="start">By site, any sizes that are known to be near the best.</param>
    /// <exception cref="OperationCanceledException">The run was stopped while a reply was being proved.</exception>
    ScoredLayout Score(int[] layout, double floor = double.NegativeInfinity, double[]? start = null);

    /// <summary>
    /// The same with only so much work for the proof of a worst reply. The profit is then what the layout is sure to keep,
    /// which may be far below its upper bound.
    /// </summary>
    ScoredLayout ScoreWithin(int[] layout, double floor, long mostWork) => Score(layout, floor);

    /// <summary>The sites of the reply that the last score was after.</summary>
    int[] LastReply => [];

    /// <summary>Forgets what it has learnt, so that what it does next owes nothing to other work on its thread.</summary>
    void Forget() { }
}
