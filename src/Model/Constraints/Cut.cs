namespace Cohilp.Model.Constraints;

/// <summary>A row with an upper limit that holds for every allowed plan of one domain. Never changed.</summary>
/// <param name="Coefficients">By column number.</param>
/// <param name="Most">The limit.</param>
public sealed record Cut(double[] Coefficients, double Most)
{
    public long Bytes => (long)sizeof(double) * Coefficients.Length;

    /// <summary>A mean of two valid cuts is valid.</summary>
    internal Cut Toward(Cut other, double share) =>
        new(
            [.. Coefficients.Zip(other.Coefficients, (own, theirs) => double.Lerp(own, theirs, share))],
            double.Lerp(Most, other.Most, share)
        );
}

/// <summary>A node that asks for cuts.</summary>
/// <param name="Domain">Its plans.</param>
/// <param name="Open">By column number, how far its fractional plan has that open.</param>
/// <param name="Ranked">Its free columns: the most open first, and then those that come nearest to paying.</param>
/// <param name="Share">How far to move from a row's present cut toward a new one.</param>
/// <param name="CheckStop">Throws if the run has been stopped.</param>
public sealed record CutRequest(Domain Domain, double[] Open, int[] Ranked, double Share, Action CheckStop);
