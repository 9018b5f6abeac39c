namespace Cohilp.Model.Formulations;

/// <summary>A plan as the formulations' variables see it. Every level has a value, also one that is not in use.</summary>
internal sealed record PlanValues(int[] Layout, double[] ByLevel, double[] BySite)
{
    private Contest? _last;
    private Offer[] _weighed = [];

    /// <summary>The offers that a customer weighs. Its variables ask one after another, so the last answer is kept.</summary>
    public Offer[] Weighed(Contest contest)
    {
        if (!ReferenceEquals(contest, _last))
        {
            _last = contest;
            _weighed =
            [
                .. contest
                    .Offers.Where(offer => Layout[offer.Site] == offer.Level)
                    .TakeWhile((offer, before) => before < offer.Room),
            ];
        }

        return _weighed;
    }
}
