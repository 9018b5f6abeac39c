namespace Cohilp.Tests;

/// <summary>Futures and years in JSON, tables, settings, results and reports.</summary>
public sealed class OutlookFileTests : Workspace
{
    private static readonly string[] Years =
    [
        "--set",
        "horizon.years=6",
        "--set",
        "horizon.discountRate=0.1",
        "--set",
        "phases.1.maxNew=1",
        "--set",
        "phases.2.maxNew=1",
    ];

    [Theory]
    [InlineData("market.json")]
    [InlineData("market.xlsx")]
    [InlineData("tables")]
    public void EveryPlanEarnsTheSameInAMarketThatIsWrittenAndRead(string name) => Check.Seeds(20, seed =>
        {
            var market = MixedInstances.Tiny(seed, ModelRules.All, sites: 3, mostCustomers: 4).WithOutlook(seed);
            market = seed % 5 == 0 ? new Instance(market.Parts with { Horizon = null }) : market;
            InstanceFile.Write(market, At($"{seed}-{name}"));
            var read = InstanceFile.Read(At($"{seed}-{name}"));

            Assert.True(Check.MeetsSchema("instance", InstanceFile.ToJson(read)));
            Assert.Equal(PlainModel.Plans(market).Count(), PlainModel.Plans(read).Count());
            foreach (var plan in PlainModel.Plans(market).Take(30).Select(plan => plan.Plan))
            {
                Check.Close(new Evaluator(market).Evaluate(plan).Profit, new Evaluator(read).Evaluate(plan).Profit);
            }
        });

    [Fact]
    public void ASettingThatIsGivenAppliesAfterThoseOfTheTables()
    {
        var folder = Repository("instances/sicily-outlook");

        var converted = Cli("convert", folder, At("flat.json"), "--set", "horizon=none");

        Assert.NotNull(InstanceFile.Read(folder).Horizon);
        Assert.Equal(0, converted.Code);
        Assert.Null(InstanceFile.Read(At("flat.json")).Horizon);
    }

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.csv")]
    [InlineData("plan.xlsx")]
    public void AResultServesAsAPlanWithItsYears(string name)
    {
        var solved = Cli([
            "solve",
            Town(),
            .. Years,
            "--future-regret",
            "--json",
            "-o",
            At(name),
            "--report",
            At("plan.html"),
        ]).Json;
        var scored = Cli(["evaluate", Town(), At(name), .. Years, "--json"]).Json;

        Assert.True(Check.MeetsSchema("result", solved.ToJsonString()));
        Assert.Equal([null, 1, 2], solved["facilities"]!.AsArray().Select(store => (int?)store!["opens"]).Order());
        Assert.Equal(
            (6, 2, 2),
            (
                solved["years"]!.AsArray().Count,
                solved["futures"]!.AsArray().Count,
                solved["futureRegrets"]!.AsArray().Count
            )
        );
        Check.Close((double?)solved["profit"], (double?)scored["profit"]);
        Check.Mentions(
            File.ReadAllText(At("plan.html")),
            "present value of all 6 years",
            "Year by year",
            "In each future",
            "Planning for all futures"
        );
    }

    [Fact]
    public void ColumnsOfYearsAreReadOnlyUnderAHorizon()
    {
        Assert.Equal(1, Read().Competitors[0].Opens);
        Assert.Equal(3, Read(("horizon.years", "5"), ("horizon.discountRate", "0")).Competitors[0].Opens);
    }

    [Fact]
    public void SettingsChangeOneFutureOrKeepOnlySome()
    {
        Assert.Equal(0.5, Read(("futures.Calm.demand_factor", "0.5")).Futures[0].DemandFactor);
        Assert.Empty(Read(("futures", "calm")).Competitors[1].Futures!.Value);
    }

    [Theory]
    [InlineData("futures", "none", "name those to keep")]
    [InlineData("futures", "stormy", "no future \"stormy\"")]
    [InlineData("futures.calm.probability", "0", "positive")]
    [InlineData("horizon.growth", "0.02", "horizon.years")]
    [InlineData("phases.2.maxNew", "1", "horizon.years")]
    [InlineData("phases.2000.maxNew", "1", "100 phases")]
    public void ABadSettingIsRefusedByName(string key, string value, string cause) =>
        Check.Refused(() => Read((key, value)), key, cause);

    [Fact]
    public void AClosingCostBesideAPeriodNeedsTheYearsAndTheRateOrMustRecur()
    {
        Check.Refused(() => Read(("period", "year")), "paid once", "horizon.years=10", "closingCosts=recur");
        Check.Refused(() => Read(("period", "year"), ("horizon.years", "10")), "no discount rate");
        Assert.Null(Read(("period", "year"), ("closingCosts", "recur")).Horizon);

        File.Delete(Path.Combine(Town(), "settings.csv"));
        Check.Mentions(
            Cli("init", At("town"), "--json").Json.ToJsonString(),
            "horizon.years",
            "horizon.discountRate",
            "closingCosts"
        );
    }

    [Fact]
    public void AFitDrawsFuturesAboutItsEstimatesAndLeavesOutRivalsThatAreStillToCome()
    {
        var chain = InstanceFile.Read(Repository("instances/sicily-chain"));
        var sales = ObservationFile.Read(Repository("instances/sicily-survey/sales.csv"), chain);
        var later = new Instance(
            chain.Parts with
            {
                Competitors = [chain.Competitors[0] with { Id = "later", Opens = 2 }, .. chain.Competitors],
            }
        );
        var options = new CalibrationOptions { Futures = 400, Seed = 3 };

        var fit = Calibration.Fit(later, sales, options);
        var exponents = fit.Fitted!.Futures.Select(future => future.DecayExponent!.Value).ToArray();
        var (_, value, error, _, _) = fit.Parameters[0];

        Check.Close(Calibration.Fit(chain, sales).Parameters[0].Value, value);
        Check.Close(value, exponents.Average(), 1e-4);
        Assert.InRange(
            Math.Sqrt(exponents.Average(exponent => Math.Pow(exponent - value, 2))) / error!.Value,
            0.85,
            1.15
        );
        Assert.Equal<Future>(fit.Fitted.Futures, Calibration.Fit(later, sales, options).Fitted!.Futures);
    }

    [Fact]
    public void InEveryFutureOfAnAnchoredMarketTodaysStoresEarnTheirTotalSales()
    {
        var chain = InstanceFile.Read(Repository("instances/sicily-chain"));
        var sales = ObservationFile.Read(Repository("instances/sicily-survey/sales.csv"), chain);

        var market = Calibration.Fit(chain, sales, new CalibrationOptions { Anchor = true, Futures = 4 }).Fitted!;

        Assert.All(new WhatIf(market).Explain().Details.Outlook!.Futures, future =>
            Check.Close(2_077_100, future.Revenue, 1e-6)
        );
    }

    private Instance Read(params (string Key, string Value)[] settings) =>
        InstanceFile.Read(Town(), settings.ToDictionary());

    private string Town()
    {
        Put(
            "town/levels.csv",
            "fixed_cost,attractiveness_cost,min_attractiveness,max_attractiveness,investment\n5,0,10,10,40\n"
        );
        Put("town/futures.csv", "name,probability,decay_exponent\ncalm,3,\nA rival comes,1,2.4\n");
        Put("town/customers.csv", "id,x,y,demand\na,0,0,900\nb,9,0,700\nc,5,6,800\n");
        Put("town/sites.csv", "id,x,y,open,may_close,closing_cost\nold,1,0,yes,yes,30\nplot,8,0,,,\nfield,5,7,,,\n");
        Put(
            "town/competitors.csv",
            "id,x,y,attractiveness,opens,futures\nr1,0,2,10,3,all\nr2,9,2,10,,a rival comes\nr3,5,5,10,,\n"
        );
        Put("town/settings.csv", "key,value\nchoice.ours,all\nchoice.theirs,all\n");
        return At("town");
    }
}
