using Cohilp.Model;

namespace Cohilp.Experiments.Generation;

/// <summary>
/// Draws an invented market on a square of another side, so that only the scale differs between the two.
/// </summary>
public static class MapScale
{
    private const double LeastSide = 1e-6;
    private const double MostSide = 1e9;

    public static Instance Apply(Instance instance, double fromSide, double toSide)
    {
        if (toSide is not (>= LeastSide and <= MostSide))
        {
            throw new InputException(Invariant($"the side must lie between 1e-6 and 1e9, but is {toSide}"));
        }

        if (toSide == fromSide)
        {
            return instance;
        }

        // Twelve digits drop the noise of the multiplication, and nothing else.
        double Scale(double value) =>
            double.Parse(Invariant($"{value * toSide / fromSide:G12}"), CultureInfo.InvariantCulture);
        Point? Move(Point? place) => place is var (x, y) ? new Point(Scale(x), Scale(y)) : null;

        return new Instance(
            instance.Parts with
            {
                Customers =
                [
                    .. instance.Customers.Select(customer => customer with { Location = Move(customer.Location) }),
                ],
                Sites = instance
                    .Parts.Sites?.Select(site => site with { Location = Move(site.Location) })
                    .ToImmutableArray(),
                Competitors = [.. instance.Competitors.Select(rival => rival with { Location = Move(rival.Location) })],
            }
        );
    }
}
