using Cohilp.Model;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Fits the parameters that the data identify, and says what is wrong with any estimate.</summary>
internal sealed class Estimator
{
    private const double Precision = 1e-14;
    private const double PrecisionOfFolds = 1e-7;

    // A back-test starts from the fit to all stores, and must end where it owes nothing to that.
    private const double PrecisionOfBackTests = 1e-12;

    private const int Folds = 5;

    // A parameter is not identified if less than this is left of its information, for each unit of weight or of its
    // own.
    private const double NoInformation = 1e-10;

    // An estimate whose variance has grown this much on the way has run into a flat region.
    private const double Flattened = 1e7;

    // For the curvature in the offset, the one parameter in which the logarithm of pull is not linear.
    private const double Nudge = 1e-5;

    private readonly FitObjective _objective;
    private readonly Parameters _parameters;
    private readonly bool _isLikelihood;
    private readonly double[] _start;
    private readonly int[] _free;
    private readonly NewtonFit _fit;
    private readonly Assessment _first;

    public Estimator(FitObjective objective, Parameters parameters, double[] start, CalibrationMethod method)
    {
        _objective = objective;
        _start = start;
        _parameters = parameters;
        _isLikelihood = method == CalibrationMethod.Likelihood;
        _first = objective.Assess(start, All);
        if (!double.IsFinite(_first.Loss))
        {
            throw new InputException(
                "at the values that are not fitted, the model gives some observation no chance at all; "
                    + "fit decay.exponent too, or lower it"
            );
        }

        _free = Identified();
        _fit = new NewtonFit(objective, _free);
        var given = parameters.AsGiven();
        End = _fit.Run([.. start.Select((number, k) => _free.Contains(k) ? number : given[k])], All, Precision);

        // The squares of revenue can have several valleys.
        if (method == CalibrationMethod.Revenue && _free.Length > 0 && _free.All(k => double.IsFinite(given[k])))
        {
            var other = _fit.Run(given, All, Precision);
            End = other.At.Loss < End.At.Loss ? other : End;
        }
    }

    public FitEnd End { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>
    /// The keys whose estimates run off to no valid value. Known once <see cref="Estimates"/> has been called.
    /// </summary>
    public List<string> Unbounded { get; } = [];

    /// <summary>By parameter, the covariance of the numbers. It is known once <see cref="Estimates"/> has been called, if any is fitted.</summary>
    public Matrix<double>? Spread { get; private set; }

    public static bool All(int unit) => true;

    public FittedParameter[] Estimates()
    {
        var freedom = End.At.Freedom - _free.Length;
        var variance =
            _isLikelihood ? 1
            : freedom > 0 ? 2 * End.At.Loss / freedom
            : double.NaN;
        var quantile = _isLikelihood ? Normal.InvCDF(0, 1, 0.975) : StudentT.InvCDF(0, 1, Math.Max(1, freedom), 0.975);
        if (double.IsNaN(variance))
        {
            Warnings.Add(
                "There are no more observations than parameters, so the fit is exact whatever the truth, "
                    + "and has no intervals."
            );
        }

        var covariance = _free.Length == 0 ? null : NewtonFit.Inverse(ObservedInformation(), _free);
        var atFirst = _free.Length == 0 ? null : NewtonFit.Inverse(_first.Information, _free);
        var clustered = covariance is null ? null : Sandwich(covariance);

        // Each variance is widened as its interval is, and the correlations stay.
        Spread = covariance is null ? null : Widened(covariance * variance, clustered);
        FittedParameter Estimate(string key, int k)
        {
            var n = Array.IndexOf(_free, k);
            var number = End.Numbers[k];
            var value = _parameters.Value(k, number);
            var runsOff = n >= 0 && !(covariance?[n, n] < Flattened * atFirst?[n, n] && covariance?[n, n] > 0);
            if (runsOff)
            {
                NoteUnbounded(k);
            }

            var error = n < 0 || runsOff ? double.NaN : Math.Sqrt(variance * covariance?[n, n] ?? double.NaN);
            if (!double.IsFinite(error))
            {
                return new(key, value, null, null, null);
            }

            double InUnits(double spread) => spread * _parameters.Slope(k, number);
            double? byCustomer = clustered is null ? null : Math.Sqrt(Math.Max(0, clustered[n, n]));
            var margin = quantile * Math.Max(error, byCustomer ?? 0);
            return new(
                key,
                value,
                InUnits(error),
                _parameters.Value(k, number - margin),
                _parameters.Value(k, number + margin)
            )
            {
                ClusteredError = byCustomer is { } own ? InUnits(own) : null,
            };
        }

        FittedParameter[] estimates = [.. _parameters.Keys.Select(Estimate)];
        if (!End.HasSettled && Unbounded.Count == 0)
        {
            Warnings.Add("The fit was still moving when it was stopped, so the estimates are rough.");
        }

        return estimates;
    }

    /// <summary>The numbers of a fit to some of the units. With too few to fit, they are the market's own.</summary>
    public double[] FitTo(Func<int, bool> takesUnit)
    {
        var lostFreedom = End.At.Weight - End.At.Freedom;
        var units = Enumerable.Range(0, _objective.Units).Count(takesUnit);
        return _free.Length == 0 || units - lostFreedom < _free.Length
            ? _parameters.AsGiven()
            : _fit.Run(End.Numbers, takesUnit, PrecisionOfBackTests).Numbers;
    }

    /// <summary>The error on each fifth of the units, with parameters fitted to the rest.</summary>
    public double? ErrorLeftOut()
    {
        var folds = Math.Min(Folds, _objective.Units);
        if (folds < 2 || End.At.Weight - Math.Ceiling(End.At.Weight / folds) < _free.Length)
        {
            return null;
        }

        var predictions = Enumerable
            .Range(0, folds)
            .Select(fold =>
                _objective.Predict(
                    _fit.Run(End.Numbers, unit => unit % folds != fold, PrecisionOfFolds).Numbers,
                    unit => unit % folds == fold
                )
            )
            .ToArray();
        return predictions.Sum(prediction => prediction.Error) / predictions.Sum(prediction => prediction.Weight);
    }

    // The covariance with errors clustered by customer, and the usual correction for few customers.
    private Matrix<double>? Sandwich(Matrix<double> covariance)
    {
        var customers = _objective.Units;
        if (customers < 2 || _objective.ScoreProducts(End.Numbers) is not { } products)
        {
            return null;
        }

        var ofFree = CreateMatrix.Dense(_free.Length, _free.Length, (k, l) => products[_free[k], _free[l]]);
        return covariance * ofFree * covariance * (customers / (customers - 1.0));
    }

    private Matrix<double> Widened(Matrix<double> covariance, Matrix<double>? clustered)
    {
        double Factor(int n) => Math.Sqrt(Math.Max(1, clustered?[n, n] / covariance[n, n] ?? 1));

        // A parameter that is not fitted has no error.
        double Entry(int row, int column)
        {
            var n = Array.IndexOf(_free, row);
            var m = Array.IndexOf(_free, column);
            return n < 0 || m < 0 ? 0 : covariance[n, m] * Factor(n) * Factor(m);
        }

        return CreateMatrix.Dense(_start.Length, _start.Length, Entry);
    }

    private void NoteUnbounded(int k)
    {
        var limit =
            End.Numbers[k] > _start[k] ? "infinity"
            : _parameters.IsLogarithm(k) ? "0"
            : "minus infinity";
        if (limit != "0")
        {
            Unbounded.Add(_parameters.Keys[k]);
        }
        Warnings.Add(
            $"{_parameters.Keys[k]} runs to {limit}: the further it goes, the better the observations fit. "
                + "Its value is only where the fit stopped."
        );
    }

    // Each parameter in turn, if it says anything that those before it do not.
    private int[] Identified()
    {
        var information = _first.Information;
        var free = new List<int>();
        foreach (var (k, key) in _parameters.Keys.Index())
        {
            int[] with = [.. free, k];
            if (information[k, k] <= NoInformation * _first.Weight)
            {
                Warnings.Add($"{key} is not identified, since {WhyFlat(k)}. It is left as it was.");
            }
            else if (
                !(
                    NewtonFit.Inverse(information, with)[free.Count, free.Count] * information[k, k]
                    is > 0
                        and < 1 / NoInformation
                )
            )
            {
                var others = string.Join(" and ", free.Select(other => _parameters.Keys[other]));
                Warnings.Add(
                    $"{key} is not identified, since in these observations it only repeats {others}. "
                        + "It is left as it was."
                );
            }
            else
            {
                free.Add(k);
            }
        }

        return [.. free];
    }

    private string WhyFlat(int k) =>
        _parameters.StoreTerms[k] is null ? "it changes no prediction"
        : k == _parameters.IndexOf(Parameters.SizeExponent) ? "all stores are of one size"
        : "all stores have one value of it";

    private Matrix<double> ObservedInformation()
    {
        var information = End.At.Information.Clone();
        var offset = _parameters.IndexOf(Parameters.Offset);
        if (_isLikelihood && _free.Contains(offset))
        {
            Vector<double> GradientAt(double nudge) =>
                _objective
                    .Assess([.. End.Numbers.Select((number, k) => k == offset ? number + nudge : number)], All)
                    .Gradient;
            var curvature = (GradientAt(Nudge) - GradientAt(-Nudge)) / (2 * Nudge);
            information.SetRow(offset, curvature);
            information.SetColumn(offset, curvature);
        }

        return information;
    }
}
