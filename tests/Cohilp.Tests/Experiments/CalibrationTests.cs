namespace Cohilp.Tests;

/// <summary>Fits to invented observations whose true parameters are known.</summary>
public sealed class CalibrationTests : ShopWorkspace
{
    private static readonly InstanceParts Given = InstanceGenerator
        .Chain(new ChainDesign(60, 2) { Existing = 3, Competitors = 9 })
        .Parts;
    private static readonly InstanceParts Truth = Given with
    {
        Decay = new(Exponent: 1.4),
        Choice = Given.Choice with { AttractivenessExponent = 0.8 },
    };

    [Fact]
    public void IntervalsCoverTheTruthAboutNineteenTimesInTwenty()
    {
        const int Surveys = 300;
        var fits = Enumerable
            .Range(0, Surveys)
            .Select(seed => Calibration.Fit(new(Given), Survey(Truth, 15, seed), new() { Threads = 1 }).Parameters)
            .ToArray();
        double[] truths = [1.4, 0.8];
        foreach (var (k, truth) in truths.Index())
        {
            Assert.InRange(
                fits.Count(fit => fit[k].Low <= truth && truth <= fit[k].High),
                0.91 * Surveys,
                0.985 * Surveys
            );
            Check.Close(truth, fits.Average(fit => fit[k].Value), 0.02);
        }
    }

    [Theory]
    [InlineData(CalibrationMethod.Likelihood)]
    [InlineData(CalibrationMethod.LogCentred)]
    public void ExpectedVisitsGiveBackEveryParameter(CalibrationMethod method)
    {
        var parking = Given
            .Competitors.Index()
            .ToDictionary(
                rival => new StoreKey(false, rival.Index),
                rival => ImmutableArray.Create(100.0 * (rival.Index % 3))
            );
        var truth = Truth with
        {
            Decay = new(Exponent: 1.4, Offset: 2.5),
            Competitors = [.. Given.Competitors.Select((rival, n) => rival with { Appeal = Math.Exp(0.3 * (n % 3)) })],
        };
        var options = new CalibrationOptions
        {
            Keys = ["decay.exponent", "decay.offset", "choice.attractivenessExponent"],
            Attributes = new(["parking"], parking),
            Method = method,
        };
        var fit = Calibration.Fit(new(Given), new Observations(Expected(truth)), options);
        Assert.Equal([1.4, 2.5, 0.8, 0.003], fit.Parameters.Select(estimate => Math.Round(estimate.Value, 5)));
        Check.Close(
            0.6,
            fit.Fitted?.AttributeWeights["parking"] * fit.Fitted?.Competitors[2].Attributes["parking"],
            1e-5
        );
        Assert.True(fit.Errors is { Before: > 0.05, After: < 1e-5, LeftOut: < 1e-3 }, $"{fit.Errors}");
    }

    [Fact]
    public void SalesGiveBackTheOutsideAndTheEvaluatorsRevenues()
    {
        var chain = InstanceGenerator.Chain(new ChainDesign(200, 2) { Existing = 14, Competitors = 6 }).Parts;
        var truth = new Instance(chain with { Decay = Truth.Decay, Choice = Truth.Choice with { Outside = 1.5 } });
        var today = new Evaluator(truth).Evaluate(
            new Plan(truth.Sites.Take(14).Select(site => new Facility(site.Id, 1)))
        );
        var sales = new Observations(today.Facilities.Select((store, n) => new Sales(new(true, n), store.Revenue)));
        var fit = Calibration.Fit(
            new(chain),
            sales,
            new() { Keys = ["decay.exponent", "choice.attractivenessExponent", "choice.outside"] }
        );
        Assert.Equal([1.4, 0.8, 1.5], fit.Parameters.Select(estimate => Math.Round(estimate.Value, 4)));
        Check.Each(fit.Stores, store => Check.Close(store.Observed, store.Predicted, 1e-6));
    }

    [Fact]
    public void AnyNumberOfThreadsGivesOneFit() =>
        Assert.Single(
            Enumerable
                .Range(1, 3)
                .Select(threads =>
                    Calibration.Fit(new(Given), Survey(Truth, 9, 1), new() { Threads = threads }).ToJson()
                )
                .Distinct()
        );

    [Fact]
    public void StoresOfOneSizeDoNotIdentifyItsExponent()
    {
        var alike = Given with
        {
            Sites = [.. Given.Sites!.Value.Select(site => site with { Attractiveness = 7 })],
            Competitors = [.. Given.Competitors.Select(rival => rival with { Attractiveness = 7 })],
        };
        var fit = Calibration.Fit(new(alike), Survey(alike, 20, 1));
        Assert.Equal(new FittedParameter("choice.attractivenessExponent", 1, null, null, null), fit.Parameters[1]);
        Check.Mentions(fit.Warnings.Single(), "not identified", "of one size");
        Assert.NotNull(fit.Parameters[0].StandardError);
    }

    [Fact]
    public void AnAttributeThatRepeatsAnotherIsNamed()
    {
        var values = Given
            .Competitors.Index()
            .ToDictionary(
                rival => new StoreKey(false, rival.Index),
                rival => ImmutableArray.Create(rival.Index % 2, rival.Index % 2 * 3.0)
            );
        var fit = Calibration.Fit(
            new(Given),
            Survey(Truth, 20, 1),
            new() { Attributes = new(["late", "hours"], values) }
        );
        Check.Mentions(fit.Warnings[0], "hours is not identified", "repeats", "late");
        Check.Mentions(fit.Warnings[1], "do not list \"own1\"");
    }

    [Fact]
    public void CustomersWhoAlwaysTakeTheNearestSendTheDecayToInfinity()
    {
        var nearest = Expected(Given with { Choice = new(AttractivenessExponent: 1e-9) })
            .GroupBy(visits => visits.Customer)
            .Select(own => own.MaxBy(visits => visits.Count));
        var fit = Calibration.Fit(new(Given), new Observations(nearest));
        Check.Mentions(fit.Warnings[0], "decay.exponent runs to infinity");
        Assert.Null(fit.Fitted);
    }

    [Fact]
    public void AWrongSignIsSaidAndNoInstanceIsWritten()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness\nnear,11.5,48.11,9\nfar,11.9,48.5,9");
        var outcome = Cli(
            "calibrate",
            Market,
            Put("seen.csv", "customer,store,visits\nash,near,2\nash,far,9"),
            "-o",
            At("fitted.json")
        );
        Check.Mentions(outcome.Errors, "wrong sign", "prefer farther", "fitted.json is not written", "--set");
        Assert.Equal((2, false), (outcome.Code, File.Exists(At("fitted.json"))));
    }

    [Fact]
    public void AnExponentAboveOneWithSizesToChooseSaysWhatToChange()
    {
        var free = Given with { Sites = Given.Sites!.Value.Add(new Site("plot", new(1, 1))) };
        var fit = Calibration.Fit(
            new(free),
            new Observations(Expected(Given with { Choice = new(AttractivenessExponent: 1.3) }))
        );
        Check.Mentions(fit.Obstacle!, "not concave", "--fit decay.exponent");
    }

    [Theory]
    [InlineData("customer,store,visits\nash,mart,1\noak,mart,2", "row 3", "matches no customer")]
    [InlineData("customer,store,visits\nash,mall,1", "row 2", "matches no site or competitor")]
    [InlineData("customer,store,visits\nash,yard,1", "row 2", "is not open")]
    [InlineData("customer,store,visits\nash,mart,1\nelm,dock,-2", "row 3", "not negative")]
    [InlineData("customer,store,visits\nash,mart,1\nfir,mart,2", "row 3", "unreachable")]
    [InlineData("customer,store,visits\nash,mart,many", "row 2", "not a number")]
    [InlineData("store,revenue\nmart,5\nmart,6", "row 3", "listed twice")]
    [InlineData("store,revenue\nmart,0", "row 2", "must be positive")]
    [InlineData("customer,store,count\nash,mart,1", "observed.visits=HEADER", "no column \"visits\"")]
    public void ABadObservationIsRefusedByItsRow(string table, string place, string cause)
    {
        Table("sites.csv", "id,open,attractiveness\ndock,yes,4\nyard,no,");
        Table("distances.csv", "customer,dock,yard,mart\nash,1,2,3\nelm,2,2,1\nfir,3,1,");
        var outcome = Cli("calibrate", Market, Put("seen.csv", table));
        Assert.Equal(2, outcome.Code);
        Check.Mentions(outcome.Errors, "seen.csv", place, cause);
    }

    [Fact]
    public void TheLogCentredMethodAsksForACorrectionOfZeros() =>
        Check.Refused(
            () => Calibration.Fit(new(Given), Survey(Truth, 3, 1), new() { Method = CalibrationMethod.LogCentred }),
            "never visits",
            "--zero-correction"
        );

    [Fact]
    public void ThePlannersSurveyLeadsToAMarketAPageAndASweep()
    {
        var survey = Put(
            "survey.csv",
            File.ReadAllText(Repository("instances/sicily-survey/visits.csv"))
                .Replace("visits", "count", StringComparison.Ordinal)
        );
        var outcome = Cli(
            "calibrate",
            Repository("instances/sicily-chain"),
            survey,
            "--set",
            "observed.visits=count",
            "-o",
            At("fitted"),
            "--report",
            At("fit.html")
        );
        Check.Mentions(
            outcome.Output,
            "95% interval",
            "left out",
            $"cohilp sweep {At("fitted")} --vary decay.exponent="
        );
        Check.Mentions(
            File.ReadAllText(At("fit.html")),
            "Observed against predicted",
            "Share against distance",
            "Each store is sized by what was observed",
            "283 rows"
        );
        Assert.InRange(InstanceFile.Read(At("fitted")).Decay.Exponent, 2.3, 2.6);

        Cli("evaluate", At("fitted"), "--set", "choice.attractivenessExponent=1", "--report", At("today.html"));
        Check.Mentions(
            File.ReadAllText(At("today.html")),
            "Fitted to observations: the exponent of distance. Not fitted, and so a guess: the offset, the exponent of size"
        );
    }

    [Fact]
    public void StoresThatASurveyNeverNamesAreLeftOutOfTheChoice()
    {
        var survey = new Observations(Expected(Truth).Where(visits => visits.Store.IsOurs || visits.Store.Index > 1));
        var fit = Calibration.Fit(new(Given), survey);
        Assert.Equal([1.4, 0.8], fit.Parameters.Select(estimate => Math.Round(estimate.Value, 5)));
        Check.Mentions(fit.Warnings[0], "never name", Given.Competitors[0].Id, Given.Competitors[1].Id);
        Assert.Equal(12, Calibration.Fit(new(Given), survey, new() { Stores = ObservedStores.All }).Stores.Length);
    }

    [Fact]
    public void SalesAtAnotherScaleThanDemandAreAnObstacleUntilTheScaleIsGiven()
    {
        var chain = InstanceGenerator.Chain(new ChainDesign(200, 2) { Existing = 14, Competitors = 6 }).Parts;
        var truth = new Instance(chain with { Decay = Truth.Decay, Choice = Truth.Choice });
        var today = new Evaluator(truth).Evaluate(
            new Plan(truth.Sites.Take(14).Select(site => new Facility(site.Id, 1)))
        );
        var monthly = new Observations(
            today.Facilities.Select((store, n) => new Sales(new(true, n), store.Revenue / 12))
        );
        Check.Mentions(Calibration.Fit(new(chain), monthly).Obstacle!, "--sales-scale 0.083");

        var fit = Calibration.Fit(new(chain), monthly, new() { SalesScale = 1.0 / 12 });
        Assert.Null(fit.Obstacle);
        Assert.Equal([1.4, 0.8], fit.Parameters.Select(estimate => Math.Round(estimate.Value, 4)));
    }

    [Fact]
    public void AnExponentWhoseIntervalHoldsZeroIsNotWritten()
    {
        var faint = Truth with { Choice = Truth.Choice with { AttractivenessExponent = 0.05 } };
        var total = Expected(faint).Sum(visits => visits.Count);
        var fit = Calibration.Fit(
            new(Given),
            new(Expected(faint).Select(visits => visits with { Count = 60 * visits.Count / total }))
        );
        Assert.Null(fit.Fitted);
        Check.Mentions(fit.Obstacle!, "choice.attractivenessExponent", "holds 0");
    }

    [Fact]
    public void LoyaltyCardsAreAChoiceAmongOurOwnStores()
    {
        var cards = new Observations(Expected(Truth).Where(visits => visits.Store.IsOurs));
        var fit = Calibration.Fit(new(Given), cards);
        Assert.Equal([1.4, 0.8], fit.Parameters.Select(estimate => Math.Round(estimate.Value, 5)));
        Check.Mentions(fit.Warnings[0], "our own stores", "--stores all");
        Assert.Equal(3, fit.Stores.Length);

        Assert.Equal(12, Calibration.Fit(new(Given), cards, new() { Stores = ObservedStores.All }).Stores.Length);
        Check.Refused(
            () => Calibration.Fit(new(Given), new(Expected(Truth)), new() { Stores = ObservedStores.Ours }),
            "--stores ours"
        );
    }

    [Fact]
    public void RepeatedTripsDoNotNarrowTheInterval()
    {
        var once = Survey(Truth, 2, 1);
        var habits = new Observations(once.Visits.Select(visits => visits with { Count = 25 }));
        var (first, repeated) = (
            Calibration.Fit(new(Given), once).Parameters[0],
            Calibration.Fit(new(Given), habits).Parameters[0]
        );

        Check.Close(first.StandardError!.Value / 5, repeated.StandardError, 1e-5);
        Check.Close(first.ClusteredError!.Value, repeated.ClusteredError, 1e-5);
        Check.Close(2 * 1.959964 * first.ClusteredError.Value, repeated.High - repeated.Low, 1e-5);
    }

    private static IEnumerable<Visits> Expected(InstanceParts truth)
    {
        var ours = truth
            .Sites!.Value.Index()
            .Where(site => site.Item.Open is not null)
            .Select(site =>
                (
                    Key: new StoreKey(true, site.Index),
                    Place: site.Item.Location!.Value,
                    Size: site.Item.Attractiveness!.Value,
                    site.Item.Appeal
                )
            );
        var stores = ours.Concat(
                truth.Competitors.Select(
                    (rival, n) =>
                        (
                            Key: new StoreKey(false, n),
                            Place: rival.Location!.Value,
                            Size: rival.Attractiveness,
                            rival.Appeal
                        )
                )
            )
            .ToArray();
        foreach (var (j, customer) in truth.Customers.Index())
        {
            var (x, y) = customer.Location!.Value;
            var pulls = Array.ConvertAll(stores, store =>
                store.Appeal
                * Math.Pow(store.Size, truth.Choice.AttractivenessExponent)
                * Math.Pow(
                    double.Hypot(store.Place.X - x, store.Place.Y - y) + truth.Decay.Offset,
                    -truth.Decay.Exponent
                )
            );
            foreach (var (store, pull) in stores.Zip(pulls))
            {
                yield return new Visits(j, store.Key, 100 * pull / pulls.Sum());
            }
        }
    }

    private static Observations Survey(InstanceParts truth, int visitsEach, int seed)
    {
        var random = RandomInstances.Seeded(seed);
        IEnumerable<Visits> Draw(Visits[] own) =>
            MathNet
                .Numerics.Distributions.Categorical.Samples(random, Array.ConvertAll(own, visits => visits.Count))
                .Take(visitsEach)
                .Select(n => own[n] with { Count = 1 });
        return new Observations(Expected(truth).GroupBy(visits => visits.Customer).SelectMany(own => Draw([.. own])));
    }
}
