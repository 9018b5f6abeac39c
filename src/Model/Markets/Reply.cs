namespace Cohilp.Model.Markets;

/// <summary>Some sites at which the competitor opens, and what then pulls against us.</summary>
/// <param name="Sites">In order.</param>
/// <param name="Others">By row.</param>
public sealed record Reply(int[] Sites, OtherPulls Others)
{
    internal string Key { get; } = string.Join(',', Sites);
}

/// <summary>The worst reply found to a plan.</summary>
/// <param name="Reply">The reply.</param>
/// <param name="Revenue">What it leaves us.</param>
/// <param name="Gap">The most revenue that another could take beyond it.</param>
/// <param name="IsProved">Whether that is a small part of the gap that is asked of our own plan.</param>
public sealed record WorstReply(Reply Reply, double Revenue, double Gap, bool IsProved);
