namespace Cohilp.Model.Problem;

/// <summary>The roads that a matrix of distances came from, which can give times to further places.</summary>
public interface IRouter
{
    /// <summary>Whether a road is near enough to a place.</summary>
    bool Reaches(Point place);

    /// <summary>A row for each customer, and a column for each place.</summary>
    double[][] MinutesTo(IReadOnlyList<Point> places);
}
