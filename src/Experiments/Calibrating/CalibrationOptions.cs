using Cohilp.Formats;

namespace Cohilp.Experiments;

/// <summary>What a fit makes as small as it can.</summary>
public enum CalibrationMethod
{
    /// <summary>
    /// For visits: minus the sum of visits times the logarithm of the store's part of all stores' pull.
    /// </summary>
    Likelihood,

    /// <summary>For visits: the squared errors of Nakanishi and Cooper's log-centred regression.</summary>
    LogCentred,

    /// <summary>For sales: the squared logarithms of predicted over observed revenue.</summary>
    Revenue,
}

/// <summary>The stores among which visits are taken to be a choice.</summary>
public enum ObservedStores
{
    /// <summary>Those of both chains, as in a survey.</summary>
    All,

    /// <summary>Ours alone, as with loyalty cards.</summary>
    Ours,
}

/// <summary>What to fit, and how.</summary>
public sealed record CalibrationOptions
{
    /// <summary>
    /// Any of <c>decay.exponent</c>, <c>decay.offset</c>, <c>choice.attractivenessExponent</c> and, with sales,
    /// <c>choice.outside</c>. <c>attributeWeights.NAME</c> fits the weight of one of the market's attributes, or those of a text column.
    /// </summary>
    public ImmutableArray<string> Keys { get; init; } =
    [Calibrating.Parameters.Exponent, Calibrating.Parameters.SizeExponent];

    /// <summary>Further attributes. The market gets their values, and a weight for each.</summary>
    public StoreAttributes? Attributes { get; init; }

    /// <summary>Each attribute that is fitted also gets a weight for each unit of each of these.</summary>
    public CustomerTraits? Traits { get; init; }

    /// <summary>Whether each store with sales gets the appeal at which it earns exactly those, and new stores our usual one.</summary>
    public bool Anchor { get; init; }

    /// <summary>Null for the likelihood with visits, and the revenue with sales.</summary>
    public CalibrationMethod? Method { get; init; }

    /// <summary>Added to the visits of every pair, for the log-centred method.</summary>
    public double ZeroCorrection { get; init; }

    /// <summary>Null for ours alone where no competitor has a visit, and otherwise all that the survey seems to have asked about.</summary>
    public ObservedStores? Stores { get; init; }

    /// <summary>
    /// The sales that one unit of demand makes, such as 0.5 for half a year's sales beside a year's demand. Null stands
    /// for 1, and sales that speak against that are an obstacle.
    /// </summary>
    public double? SalesScale { get; init; }

    /// <summary>How many futures the fitted market gets, drawn from the error of its exponents and of its outside pull.</summary>
    public int Futures { get; init; }

    /// <summary>The same seed draws the same futures.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The result is the same for any number.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>One estimate.</summary>
/// <param name="Key">A setting's key, or an attribute's name.</param>
/// <param name="Value">
/// The estimate. One that the data do not identify keeps the instance's value.
/// </param>
/// <param name="StandardError">Null where the data give none.</param>
/// <param name="Low">The lower end of its 95% interval.</param>
/// <param name="High">The upper end.</param>
public sealed record FittedParameter(string Key, double Value, double? StandardError, double? Low, double? High)
{
    /// <summary>
    /// For the likelihood, the standard error that allows for each customer's habits. The interval rests on the larger
    /// of the two.
    /// </summary>
    public double? ClusteredError { get; init; }
}

/// <summary>A store's visits or revenue, as seen and as predicted.</summary>
/// <param name="Store">The store.</param>
/// <param name="Id">Its id.</param>
/// <param name="Observed">What was seen.</param>
/// <param name="Before">The prediction of the instance as it was given.</param>
/// <param name="Predicted">The prediction after the fit.</param>
public sealed record StoreFit(StoreKey Store, string Id, double Observed, double Before, double Predicted);

/// <summary>
/// How wrong predictions are. For sales it is the mean relative error of a store; for visits, the share of them that is
/// put at the wrong store.
/// </summary>
/// <param name="Before">With the instance as it was given.</param>
/// <param name="After">After the fit.</param>
/// <param name="LeftOut">
/// For each fifth of the customers, or stores, after a fit to the rest. Null with too few.
/// </param>
public sealed record FitErrors(double Before, double After, double? LeftOut);
