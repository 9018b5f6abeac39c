namespace Cohilp.Model.Support;

/// <summary>Sums are rounded, so a bound is raised by far more than they can have lost.</summary>
public static class Rounding
{
    /// <summary>A share of the size of the terms.</summary>
    public const double Margin = 1e-12;

    /// <summary>For a sum of terms that are not negative.</summary>
    public static double Up(double sum) => (1 + Margin) * sum;
}
