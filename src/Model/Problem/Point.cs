namespace Cohilp.Model;

/// <summary>A place. Under the great-circle metric, X is longitude and Y latitude, in degrees.</summary>
/// <param name="X">Easting or longitude.</param>
/// <param name="Y">Northing or latitude.</param>
public readonly record struct Point(double X, double Y);
