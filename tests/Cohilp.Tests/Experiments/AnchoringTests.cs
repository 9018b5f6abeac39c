using MathNet.Numerics.Distributions;

namespace Cohilp.Tests;

/// <summary>Anchoring, the back-test and its range, on invented markets whose stores have appeals that the model does not know.</summary>
public sealed class AnchoringTests : Workspace
{
    private static readonly CalibrationOptions Anchored = new()
    {
        Anchor = true,
        Keys = [],
        Threads = 1,
    };

    [Fact]
    public void EachStoreEarnsExactlyItsSalesAndANewOneGetsTheirMeanAppeal() => Check.Seeds(10, seed =>
        {
            var (given, truth) = Town(seed);
            var fit = Calibration.Fit(given, SalesOf(truth), Anchored);
            var appeals = truth.Sites.Where(site => site.Open is not null).Select(site => Math.Log(site.Appeal));

            Check.Each(Today(truth).Facilities.Zip(Today(fit.Fitted!).Facilities), pair =>
                Check.Close(pair.First.Revenue, pair.Second.Revenue, 1e-6)
            );
            Check.Close(Math.Exp(appeals.Average()), fit.Fitted!.Levels[0].Appeal, 1e-5);
            Assert.Equal(1, fit.DemandScale);
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NoStoresOwnSalesChangeItsForecast(bool anchor)
    {
        var (given, truth) = Town(seed: 1);
        var options = new CalibrationOptions { Anchor = anchor, SalesScale = anchor ? null : 1 };
        TestedStore First(double factor)
        {
            var sales = SalesOf(truth)
                .Sales.Select((store, n) => n == 0 ? store with { Revenue = factor * store.Revenue } : store);
            return Calibration.Fit(given, new Observations(sales), options).BackTest!.Stores[0];
        }

        Check.Close(First(1).Predicted, First(0.6).Predicted, 1e-5);
        Check.Close(First(1).Naive, First(0.6).Naive);
    }

    [Fact]
    public void TheRangeHoldsFourNewStoresInFive()
    {
        const int Markets = 400;
        var held = 0;
        Check.Seeds(Markets, seed =>
        {
            var (given, truth) = Town(seed);
            var fit = Calibration.Fit(given, SalesOf(truth), Anchored);
            double RevenueIn(Instance market) =>
                new WhatIf(market).Open("plot").Evaluate().Result.Best!.Facilities[^1].Revenue;
            var ratio = RevenueIn(truth) / RevenueIn(fit.Fitted!);
            Interlocked.Add(ref held, ratio >= fit.BackTest!.Range!.Low && ratio <= fit.BackTest.Range.High ? 1 : 0);
        });

        Assert.InRange((double)held / Markets, 0.75, 0.85);
    }

    [Fact]
    public void SalesInAnotherUnitFitTheScaleOfDemand()
    {
        var (given, truth) = Town(seed: 2);
        var sales = SalesOf(truth).Sales.Select(store => store with { Revenue = store.Revenue / 1000 }).ToArray();
        var fit = Calibration.Fit(given, new Observations(sales), Anchored);

        Assert.InRange(fit.DemandScale!.Value, 0.0005, 0.002);
        Check.Close(sales[0].Revenue, Today(fit.Fitted!).Facilities[0].Revenue, 1e-6);
        Check.Mentions(string.Join(' ', fit.Warnings), "All demand is multiplied");
    }

    [Fact]
    public void SalesThatNoAppealCanGiveAreAnObstacle()
    {
        var (given, truth) = Town(seed: 3);
        var sales = SalesOf(truth).Sales.Select(store => store with { Revenue = store.Revenue * 50 });
        var fit = Calibration.Fit(given, new Observations(sales), Anchored with { SalesScale = 1 });

        Assert.Null(fit.Fitted);
        Check.Mentions(fit.Obstacle!, "no appeals give every store its sales");
    }

    [Fact]
    public void WeightsOfATextColumnAndByATraitAreFoundAndReachNewStores()
    {
        var (given, _) = Town(seed: 4);
        ImmutableDictionary<string, double> Brand(string name) =>
            ImmutableDictionary<string, double>.Empty.Add($"brand:{name}", 1);
        var branded = given.Parts with
        {
            Sites =
            [
                .. given.Sites.Select(
                    (site, n) =>
                        site.Open is null ? site : site with { Attributes = Brand(n % 3 == 0 ? "Express" : "Ours") }
                ),
            ],
            Competitors = [.. given.Competitors.Select(rival => rival with { Attributes = Brand("Theirs") })],
        };
        ImmutableArray<double> withoutCar = [.. given.Customers.Select(customer => customer.Location!.Value.X / 100)];
        Customer Weighing(Customer customer, double trait) =>
            customer with
            {
                AttributeWeights = Brand("Express").SetItem("brand:Express", -0.5 + 0.8 * trait),
            };
        var truth = new Instance(
            branded with
            {
                AttributeWeights = Brand("Theirs"),
                Customers = [.. given.Customers.Zip(withoutCar, Weighing)],
            }
        );
        var options = new CalibrationOptions
        {
            Keys = ["attributeWeights.brand"],
            Traits = new(["no car"], [withoutCar]),
            SalesScale = 1,
        };

        var fit = Calibration.Fit(new Instance(branded), SalesOf(truth), options);

        Assert.Equal(
            ["brand:Express", "brand:Express by no car", "brand:Theirs", "brand:Theirs by no car"],
            fit.Parameters.Select(estimate => estimate.Key)
        );
        Check.Each(fit.Parameters.Zip([-0.5, 0.8, 1, 0]), pair => Assert.Equal(pair.Second, pair.First.Value, 1e-4));
        Check.Close(Today(truth).Revenue, Today(fit.Fitted!).Revenue, 1e-6);
        Check.Close(1 / 3.0, fit.Fitted!.Levels[0].Attributes["brand:Express"]);
    }

    [Theory]
    [InlineData("fitted.json")]
    [InlineData("fitted")]
    public void TheSummaryAndTheReportGiveTheRangeUntilTheChoiceIsChanged(string fitted)
    {
        var (given, truth) = Town(seed: 5);
        var sales = Put(
            "sales.csv",
            "store,revenue\n"
                + string.Concat(Today(truth).Facilities.Select(store => Invariant($"{store.Site},{store.Revenue}\n")))
        );
        var fit = Cli(
            "calibrate",
            Put("town.json", given),
            sales,
            "--anchor",
            "--fit",
            "none",
            "-o",
            At(fitted),
            "--report",
            At("fit.html")
        );

        Check.Mentions(fit.Output, "Anchored", "by size alone", "back-test of 12 stores");
        Check.Mentions(File.ReadAllText(At("fit.html")), "Back-test");
        Check.Mentions(
            Cli("solve", At(fitted), "--report", At("plan.html")).Output,
            "80% range",
            "back-test of 12 stores"
        );
        Check.Mentions(File.ReadAllText(At("plan.html")), "80% range");
        Check.Mentions(Cli("solve", At(fitted), "--set", "decay.exponent=3").Output, "untested");
    }

    private static Evaluation Today(Instance market) => new WhatIf(market).Evaluate().Result.Best!;

    private static Observations SalesOf(Instance market) =>
        new(Today(market).Facilities.Select((store, site) => new Sales(new StoreKey(true, site), store.Revenue)));

    // Twelve stores of ours and then a plot. Their true appeals scatter around 0.8 by about a quarter.
    private static (Instance Given, Instance Truth) Town(int seed)
    {
        var random = RandomInstances.Seeded(seed + 26_000_000);
        Point Anywhere() => new(random.Next(100), random.Next(100));
        Site Store(int n) =>
            new(n < 12 ? Invariant($"s{n}") : "plot", Anywhere())
            {
                Open = n < 12 ? 1 : null,
                Attractiveness = random.Next(10, 30),
            };
        var given = new InstanceParts(
            [new Level(1, 0)],
            [
                .. Enumerable
                    .Range(0, 120)
                    .Select(n => new Customer(Invariant($"c{n}"), Anywhere(), [random.Next(50, 150)])),
            ]
        )
        {
            Sites = [.. Enumerable.Range(0, 13).Select(Store)],
            Competitors =
            [
                .. Enumerable.Range(0, 24).Select(n => new Competitor(Invariant($"r{n}"), Anywhere(), 1, 20)),
            ],
            Choice = ChoiceRule.Huff,
            Decay = new Decay(Offset: 5),
        };
        var truth = given.Sites.Value.Select(site =>
            site with
            {
                Appeal = LogNormal.Sample(random, Math.Log(0.8), 0.25),
            }
        );
        return (new Instance(given), new Instance(given with { Sites = [.. truth] }));
    }
}
