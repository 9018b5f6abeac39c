using Cohilp.Checker.Markets;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>Reads the competitor's replies. The worst reply leaves a plan no more than any of them does.</summary>
internal sealed class Replies(Market market)
{
    // A tree names the same few replies again and again, so some are remembered: this many, times the demands.
    private const int MostRemembered = 4_000_000;

    private readonly Dictionary<string, Pull[]> _known = [];

    /// <summary>By demand, all that then pulls against us. Without a reaction the only reply is to open nothing.</summary>
    public Pull[] Read(CertificateReader reader)
    {
        // It may open only one store at a place, however many blueprints of ours stand there.
        int[] sites = [.. reader.List(market.Sites.Length, "a site").DistinctBy(site => market.Sites[site].Place)];
        if (sites.Length > (market.Instance.Reaction?.Stores ?? 0))
        {
            throw new InputException("it has a reply with more stores than the competitor may open");
        }

        if (sites.Length > 0 && market.Instance.Rules.HasFlag(ModelRules.Together))
        {
            throw new InputException(
                "it has a reply beside choice.together, which the proof of that step does not cover"
            );
        }

        if ((long)_known.Count * market.Demands.Length > MostRemembered)
        {
            _known.Clear();
        }

        var key = string.Join(' ', sites);
        if (!_known.TryGetValue(key, out var others))
        {
            others = Array.ConvertAll(market.Demands, demand => demand.OthersAfter(sites));
            _known[key] = others;
        }

        return others;
    }
}
