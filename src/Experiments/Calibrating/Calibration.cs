using System.ComponentModel;
using Cohilp.Experiments.Calibrating;
using Cohilp.Formats;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Experiments;

/// <summary>
/// A market's rule of choice, fitted to what its customers do. Every customer is taken to weigh every store that is
/// there today, as far as choice.maxDistance and choice.together allow.
/// </summary>
public sealed class Calibration
{
    private const string OnlyOurs =
        "No competitor has a visit, as with loyalty cards, so the fit is of the choice among our own stores. "
        + "If customers truly never go elsewhere, add --stores all.";

    private const string OwnValues =
        "Some futures have exponents or an outside pull of their own, which the fit leaves as they are.";

    private readonly Lazy<DistanceBand[]> _bands;

    private Calibration(
        Instance given,
        Observations observed,
        CalibrationOptions options,
        RunClock clock,
        StoreKey[] unsurveyed
    )
    {
        var instance = FittedAttributes.Merged(given, options.Attributes);
        var seesNoRival =
            !instance.Competitors.IsEmpty
            && !observed.Visits.IsEmpty
            && !observed.Visits.Any(visit => !visit.Store.IsOurs && visit.Count > 0);
        var stores = new StoreSet(instance, options.Stores ?? (seesNoRival ? ObservedStores.Ours : ObservedStores.All))
        {
            Unsurveyed = unsurveyed,
        };
        ObservedStores = stores.Observed;
        string[] guess = options.Stores is null && seesNoRival ? [OnlyOurs] : [];
        var parameters = new Parameters(stores, options);
        Instance = given;
        Method = ChooseMethod(instance, observed, options, parameters);
        var hasPole = new Reach(instance.Decay).HasPole && parameters.IndexOf(Calibrating.Parameters.Offset) < 0;
        var visits = Method == CalibrationMethod.Revenue ? null : new VisitTable(stores, observed, hasPole);
        FitObjective objective = visits is null
            ? new RevenueObjective(stores, parameters, clock, observed)
            {
                Scale = options.Anchor ? null : options.SalesScale ?? 1,
            }
            : new VisitObjective(
                stores,
                parameters,
                clock,
                visits,
                Method == CalibrationMethod.LogCentred ? options.ZeroCorrection : null
            );

        var estimator = new Estimator(objective, parameters, StartingPoint.Of(stores, parameters), Method);
        var numbers = estimator.End.Numbers;
        Parameters = [.. estimator.Estimates()];
        LogLikelihood = Method == CalibrationMethod.Likelihood ? -estimator.End.At.Loss : null;

        var before = objective.Predict(null, Estimator.All);
        var after = objective.Predict(numbers, Estimator.All);
        Errors = new FitErrors(before.Error / before.Weight, after.Error / after.Weight, estimator.ErrorLeftOut());
        var all = stores.Keys.Select(
            (key, n) =>
                new StoreFit(key, stores.Stores[n].Id, objective.Observed[n], before.ByStore[n], after.ByStore[n])
        );
        Stores = [.. all.Where(store => !double.IsNaN(store.Observed))];

        var otherScale =
            visits is null && options is { SalesScale: null, Anchor: false }
                ? Misleading.Scale(stores, parameters, clock, observed, estimator.End.At.Loss)
                : null;
        var parts = parameters.Applied(numbers);
        Anchors? anchors = null;
        if (objective is RevenueObjective sales)
        {
            var anchoring = options.Anchor ? new Anchoring(stores, sales, options.SalesScale, clock) : null;
            anchors = anchoring?.Run(numbers, leftOut: []);
            BackTest = BackTest.Run(stores, sales, estimator, anchoring);
        }

        if (anchors is not null)
        {
            parts = AnchoredMarket.Of(parts, stores, objective.Observed, anchors);
            (UsualAppeal, DemandScale) = (anchors.UsualAppeal, anchors.Scale);
        }

        var obstacle = anchors is null ? otherScale : AnchoredMarket.Obstacle(stores, objective.Observed, anchors);
        (Fitted, Obstacle) = obstacle is null
            ? FittedMarket.Of(instance, parts, Parameters, estimator.Unbounded)
            : (null, obstacle);
        if (options.Futures > 0 && Fitted is { } certain)
        {
            (Fitted, Obstacle) = DrawnFutures.For(certain, parameters, estimator, [.. Parameters], options);
        }

        Warnings =
        [
            .. guess,
            .. Misleading.Describe(stores),
            .. estimator.Warnings,
            .. FittedMarket.Doubts(stores, options, Parameters),
            .. instance.Futures.Any(future =>
                (future.DecayExponent ?? future.AttractivenessExponent ?? future.Outside) is not null
            )
                ? (string[])[OwnValues]
                : [],
            .. anchors is null ? [] : AnchoredMarket.Doubts(anchors),
        ];
        _bands = new(() => DistanceBands.Of(stores, new RowModel(stores, parameters, numbers), visits));
    }

    /// <summary>The instance as it was given.</summary>
    public Instance Instance { get; }

    /// <summary>How it was fitted.</summary>
    public CalibrationMethod Method { get; }

    /// <summary>The stores among which the visits were taken to be a choice.</summary>
    public ObservedStores ObservedStores { get; }

    /// <summary>The keys, and then the attributes.</summary>
    public ImmutableArray<FittedParameter> Parameters { get; }

    /// <summary>At the estimates; null for the other two methods.</summary>
    public double? LogLikelihood { get; }

    /// <summary>How wrong the predictions are.</summary>
    public FitErrors Errors { get; }

    /// <summary>Each store that has observations.</summary>
    public ImmutableArray<StoreFit> Stores { get; }

    /// <summary>For sales: how well each of our stores is forecast without its own. It is null if none of ours has sales.</summary>
    public BackTest? BackTest { get; }

    /// <summary>Where it is anchored: the factor on the appeal of new stores.</summary>
    public double? UsualAppeal { get; }

    /// <summary>Where it is anchored: the factor on all demand.</summary>
    public double? DemandScale { get; }

    /// <summary>The instance with the estimates; null if that would be no valid market.</summary>
    public Instance? Fitted { get; }

    /// <summary>Why there is no <see cref="Fitted"/>, and what to change.</summary>
    public string? Obstacle { get; }

    /// <summary>What is not identified, runs to infinity or has the wrong sign, and other reasons for doubt.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The keys and attributes that the observations identify.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<string> FittedKeys =>
        Parameters.Where(estimate => estimate.StandardError is not null).Select(estimate => estimate.Key);

    internal DistanceBand[] Bands => _bands.Value;

    /// <summary>Fits an instance to observations.</summary>
    /// <exception cref="InputException">An observation or an option is at fault.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Calibration Fit(
        Instance instance,
        Observations observed,
        CalibrationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new CalibrationOptions();
        var clock = new RunClock(new SolveOptions { Threads = options.Threads }, cancellation);
        StoreKey[] unsurveyed = [];
        while (true)
        {
            var fit = new Calibration(instance, observed, options, clock, unsurveyed);
            var more = options.Stores is null ? Misleading.Unsurveyed(fit.Stores, observed) : [];
            if (more.Length == 0)
            {
                return fit;
            }

            unsurveyed = [.. unsurveyed, .. more];
        }
    }

    /// <summary>The fit as a <c>cohilp-calibration</c> document.</summary>
    public string ToJson() => CalibrationText.ToJson(this);

    /// <summary>A table of the estimates.</summary>
    public override string ToString() => CalibrationText.Estimates(this).ToMarkdown();

    private static CalibrationMethod ChooseMethod(
        Instance instance,
        Observations observed,
        CalibrationOptions options,
        Parameters parameters
    )
    {
        var hasSales = !observed.Sales.IsEmpty;
        var method = options.Method ?? (hasSales ? CalibrationMethod.Revenue : CalibrationMethod.Likelihood);
        var (needed, given) = hasSales ? ("visits", "of revenue") : ("revenue", "visits");
        var fault =
            hasSales != (method == CalibrationMethod.Revenue)
                ? $"the method {Spelling.Of(method)} needs {needed}, but these observations are {given}"
            : !hasSales && parameters.IndexOf(Calibrating.Parameters.Outside) >= 0
                ? "visits to stores say nothing of choice.outside; only stores' revenue can fit it"
            : hasSales && options.Stores == ObservedStores.Ours
                ? "--stores ours applies to visits; sales depend on the competitors, whoever reports them"
            : options.SalesScale is { } scale && !(hasSales && scale is > 0 and <= Limits.Magnitude)
                ? "a scale of sales must be positive, and applies only to sales"
            : options.ZeroCorrection is not (>= 0 and <= Limits.Magnitude)
                ? "the zero correction must be a number that is not negative"
            : options.ZeroCorrection > 0 && method != CalibrationMethod.LogCentred
                ? "a zero correction applies only to the method log-centred"
            : options.Futures is < 0 or > Limits.Futures ? Invariant($"there may be 0 to {Limits.Futures:N0} futures")
            : options.Futures > 0 && !instance.Futures.IsEmpty
                ? "the market has futures already, so none can be drawn for it"
            : options.Futures > 0 && (instance.Reaction is not null || instance.MaxLoss is not null)
                ? "a market with a reaction or maxLoss cannot have futures"
            : options.Anchor && !hasSales
                ? "only sales can anchor a market. Fit the visits first, and then anchor that market with --fit none"
            : null;
        return fault is null ? method : throw new InputException(fault);
    }
}
