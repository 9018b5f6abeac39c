namespace Cohilp.Model;

/// <summary>
/// Who would have a new store's revenue without the new stores. What each side loses with a customer is shared among the new stores, in
/// proportion to what they take from that customer. The three add up to the store's revenue.
/// </summary>
/// <param name="OwnStores">Taken from those of our stores of today that stay open.</param>
/// <param name="Competitor">
/// Taken from the competitor. It is negative where a weak store displaces a strong one of ours.
/// </param>
/// <param name="Outside">Spent with neither chain today.</param>
public readonly record struct RevenueSources(double OwnStores, double Competitor, double Outside);
