using System.Collections.Concurrent;
using Cohilp.Model.Constraints;

namespace Cohilp.Model.Markets;

/// <summary>
/// What the solvers of a market with a reaction share: how to make a reply, the replies that have been of use, and
/// the worst for each plan. Threads report replies at any time, but the pool changes only between rounds.
/// </summary>
public sealed class ReplyGame
{
    // The pool holds at most so many replies, and so many rows in all.
    private const int MostPooled = 1000;
    private const int MostPooledRows = 500_000;

    private readonly Market _market;
    private readonly int[][] _rank;
    private readonly ConcurrentDictionary<string, Reply> _reported = [];
    private readonly ConcurrentDictionary<string, Finding> _found = [];

    internal ReplyGame(Market market)
    {
        _market = market;
        Reaction = market.Instance.Reaction ?? throw new InvalidOperationException("The competitor does not reply.");
        Reach = Reach.Of(market, market.Instance.Decay);
        Unanswered = After([]);
        EverySite = After([.. Enumerable.Range(0, market.SiteCount)]);
        _rank = [.. Enumerable.Range(0, market.Segments).Select(Ranks)];
        NoReply = new Reply([], Unanswered.Pulls.Others);
        Pool = [NoReply];
    }

    public Reaction Reaction { get; }

    public Reach Reach { get; }

    /// <summary>The market in which the competitor stands still.</summary>
    internal Market Unanswered { get; }

    /// <summary>The market in which it has opened at every site, after its stores of today.</summary>
    public Market EverySite { get; }

    internal Reply NoReply { get; }

    /// <summary>The newest first.</summary>
    public Reply[] Pool { get; private set; }

    /// <summary>
    /// The ordinary market in which the competitor has these stores too, each under its site's id. It keeps our
    /// constraints, which are judged before any reply.
    /// </summary>
    public Market After(int[] sites, int? threads = null)
    {
        var instance = _market.Instance;
        var added = sites.Select(site => new Competitor(
            instance.Sites[site].Id,
            instance.Sites[site].Location,
            Reaction.Level,
            Reaction.Attractiveness
        ));
        int[] existing = [.. Enumerable.Range(_market.SiteCount, instance.Competitors.Length)];
        var answered = instance.Parts with
        {
            Competitors = [.. instance.Competitors, .. added],
            Distances =
                sites.Length == 0
                    ? instance.Distances
                    : instance.Distances.Regrouped(
                        [.. Enumerable.Range(0, _market.SiteCount)],
                        [.. existing, .. sites]
                    ),
            Reaction = null,
            RepliedStores = sites.Length,
            IsDerived = true,
        };
        return _market.With(answered, threads ?? _market.Threads, _market.Rules);
    }

    public Reply Of(IEnumerable<int> sites)
    {
        int[] ordered = [.. sites.Distinct().Order()];
        return new Reply(
            ordered,
            new OtherPulls(EverySite, [.. Enumerable.Repeat(Reach, EverySite.Segments)], Offering(ordered))
        );
    }

    /// <summary>By segment, the stores of <see cref="EverySite"/> that stand after a reply, in the order that breaks ties.</summary>
    public int[][] Offering(IEnumerable<int> sites)
    {
        var existing = _market.Instance.Competitors.Length;
        var stores = Enumerable.Range(0, existing).Concat(sites.Select(site => existing + site));
        return Array.ConvertAll(_rank, rank =>
            stores.Where(store => rank[store] >= 0).OrderBy(store => rank[store]).ToArray()
        );
    }

    public void Report(Reply reply) => _reported.TryAdd(reply.Key, reply);

    public void EndRound()
    {
        var most = Math.Clamp(MostPooledRows / _market.Demand.Length, 2, MostPooled);
        Pool =
        [
            .. _reported
                .Values.OrderBy(reply => reply.Key, StringComparer.Ordinal)
                .Concat(Pool)
                .DistinctBy(reply => reply.Key)
                .Take(most),
        ];
        _reported.Clear();
    }

    /// <summary>For a layout of fixed sizes. What is kept does not depend on the order in which threads record.</summary>
    internal void Record(ReadOnlySpan<int> layout, WorstReply worst)
    {
        var finding = new Finding(worst.Reply.Sites, worst.Revenue, worst.Gap, worst.IsProved);
        _found.AddOrUpdate(KeyOf(layout), finding, (_, known) => new[] { known, finding }.MaxBy(one => one.Merit));
    }

    /// <summary>The finding that leaves a layout the most for sure.</summary>
    public WorstReply? Known(ReadOnlySpan<int> layout) =>
        _found.TryGetValue(KeyOf(layout), out var known)
            ? new WorstReply(Of(known.Sites), known.Revenue, known.Gap, known.IsProved)
            : null;

    private static string KeyOf(ReadOnlySpan<int> layout) =>
        string.Join(',', layout.ToArray().Index().Where(site => site.Item != Layouts.Closed));

    // By store, its place in the order that breaks ties; -1 if it does not offer the segment.
    private int[] Ranks(int segment)
    {
        int[] ranks = [.. EverySite.Instance.Competitors.Select(_ => -1)];
        foreach (var (rank, store) in ChoiceOrder.Theirs(EverySite, segment).Index())
        {
            ranks[store] = rank;
        }

        return ranks;
    }

    // Without the reply's rows, which are large.
    private readonly record struct Finding(int[] Sites, double Revenue, double Gap, bool IsProved)
    {
        public (bool, double, double) Merit => (IsProved, Revenue - Gap, -Revenue);
    }
}
