using Cohilp.Model.Problem;

namespace Cohilp.Tests;

/// <summary>Changes to today's stores, rules, districts and grids, in files and settings.</summary>
public sealed class RuleFileTests : ShopWorkspace
{
    private const string West = "POLYGON ((11.4 48, 11.55 48, 11.55 48.3, 11.4 48.3, 11.4 48))";
    private const string East = "POLYGON ((11.55 48, 11.7 48, 11.7 48.3, 11.55 48.3, 11.55 48))";
    private const string Far = "POLYGON ((12 48, 13 48, 13 49, 12 48))";

    [Fact]
    public void EveryFormatKeepsThemWhole() => Check.Each(Enumerable.Range(0, 30), seed =>
        {
            var instance = RuledInstances.Tiny(seed);
            foreach (
                var name in seed < 5 ? new[] { $"{seed}.json", $"{seed}", $"{seed}.xlsx" } : [$"{seed}.json", $"{seed}"]
            )
            {
                Assert.Equal(
                    InstanceFile.ToJson(instance),
                    InstanceFile.ToJson(InstanceFile.Read(Put(name, instance)))
                );
            }

            Assert.Contains("\"version\": 3", InstanceFile.ToJson(instance), StringComparison.Ordinal);
        });

    [Fact]
    public void AwkwardNamesSurviveAList()
    {
        string[] names = ["a;b", "none", "\"q\"", " pad ", "=1+1", "NA", "x,y"];
        var parts = Read().Parts with
        {
            Sites =
            [
                .. names.Select(
                    (name, n) => new Site(name, new Point(11.5, 48 + n / 100.0)) { Groups = [.. names[n..]] }
                ),
            ],
            StoreRules =
            [
                .. names.Select(name => new StoreRule(name)
                {
                    Sites = [name],
                    Group = name,
                    Max = 1,
                }),
                new("empty")
                {
                    Sites = [],
                    Levels = [],
                    Max = 1,
                },
            ],
        };

        Assert.Equal(
            InstanceFile.ToJson(new Instance(parts)),
            InstanceFile.ToJson(InstanceFile.Read(Put("copy", new Instance(parts))))
        );
    }

    [Fact]
    public void TablesGiveChangesAndRules()
    {
        Table(
            "sites.csv",
            "id,lon,lat,open,attractiveness,May close,closing_cost,replaces,groups,staff\ndock,11.52,48.12,yes,5,yes,40,,north; mall,3\nbig,,,,9,,,dock,,8\nyard,11.58,48.17,,5,no,,,north,"
        );
        Table("rules.csv", "name,sites,group,new_only,weights,min,max\nstaff,,,,Staff,,10\n,dock;yard,north,yes,,1,");
        var instance = Read("spacing=1.5", "maxLoss=0.1", "minNew=1", "maxClosed=0");

        Assert.Equal(
            (true, 40, "north mall"),
            (instance.Sites[0].MayClose, instance.Sites[0].ClosingCost, string.Join(' ', instance.Sites[0].Groups))
        );
        Assert.Equal(("dock", instance.Sites[0].Location), (instance.Sites[1].Replaces, instance.Sites[1].Location));
        Assert.Equal(
            [("big", 8), ("dock", 3)],
            instance.StoreRules[0].Weights!.Select(pair => (pair.Key, pair.Value)).Order()
        );
        Assert.True(
            instance.StoreRules[1]
                is { Name: "rule 2", Sites: ["dock", "yard"], Group: "north", NewOnly: true, Min: 1, Max: null }
        );
        Assert.Equal((1.5, 0.1, 1, 0), (instance.Spacing, instance.MaxLoss, instance.MinNew, instance.MaxClosed));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void ADefaultIsForTodaysStoresAndACommaIsNoSeparator()
    {
        Table(
            "sites.csv",
            "id,lon,lat,open,attractiveness,groups\ndock,11.52,48.12,yes,5,\"north, mall\"\nyard,11.58,48.17,,5,"
        );

        Assert.Equal(
            [true, false],
            Read("sites.default.may_close=yes", "sites.default.closing_cost=9").Sites.Select(site => site.MayClose)
        );
        Warned("\"north, mall\"", "one name");
    }

    [Fact]
    public void AReplacementInPlaceHasItsStoresDistances()
    {
        Table("sites.csv", "id,open,attractiveness,replaces\ndock,yes,5,\nbig,,9,dock");
        Table("distances.csv", "customer,dock,mart\nash,1,4\nelm,2,5\nfir,3,6");

        Assert.Equal([1, 2, 3], Read().Distances.ToSites.Select(row => row[1]));
        Check.Refused(() => Read("spacing=1"), "spacing", "\"dock\" has no coordinates");
    }

    [Theory]
    [InlineData("sites,max\ndock;yarn,1", "row 2, column \"sites\"", "\"yard\"")]
    [InlineData("name,group,max\na,,1\nb,north,1", "row 3, column \"group\"", "no site in the group \"north\"")]
    [InlineData("name,weights,max\na,staff,1", "row 2, column \"weights\"", "no column \"staff\"")]
    [InlineData("name,sites\na,dock", "row 2", "a min or a max")]
    [InlineData("name,min,max\na,2,1", "row 2, column \"max\"", "below the minimum")]
    [InlineData("name,max\na,2\na,1", "row 3, column \"name\"", "a name of its own")]
    [InlineData("name,new_only,max\na,perhaps,1", "row 2, column \"new_only\"", "neither yes nor no")]
    public void AFaultyRuleIsNamedWithItsPlace(string rules, string place, string cause)
    {
        Table("rules.csv", rules);

        Check.Refused(() => Read(), "rules.csv", place, cause);
    }

    [Theory]
    [InlineData("yard,11.58,48.17,,yes,", "column \"may_close\"", "only a store that is open")]
    [InlineData("yard,,,,,dick", "column \"replaces\"", "did you mean \"dock\"")]
    [InlineData("yard,11.58,48.17,,,yard", "column \"replaces\"", "nothing to replace")]
    [InlineData("yard,11.58,48.17,yes,,dock", "column \"replaces\"", "only a candidate")]
    public void AFaultySiteIsNamedWithItsPlace(string row, string place, string cause)
    {
        Table("sites.csv", $"id,lon,lat,open,may_close,replaces\ndock,11.52,48.12,yes,,\n{row}");

        Check.Refused(() => Read(), "sites.csv, row 3", place, cause);
    }

    [Theory]
    [InlineData("""{"sites":["dock","yarn"],"max":1}""", "rules[0].sites", "did you mean \"yard\"")]
    [InlineData("""{"weights":{"dock":1,"dock":2},"max":1}""", "rules[0].weights", "given twice")]
    [InlineData("""{"levels":[2],"max":1}""", "rules[0].levels", "out of range")]
    [InlineData("""{"maximum":1}""", "rules[0]", "unknown key")]
    public void AFaultyRuleInJsonIsNamedWithItsPlace(string rule, string place, string cause)
    {
        var text = InstanceFile
            .ToJson(Read())
            .Replace("\"levels\":", $"\"rules\": [{rule}], \"levels\":", StringComparison.Ordinal);

        Check.Refused(() => InstanceFile.Read(Put("m.json", text)), "m.json", place, cause);
    }

    [Fact]
    public void ALimitOnLossIsAShareAndNeedsFixedSizes()
    {
        Check.Refused(() => Read("maxLoss=5"), "--set maxLoss", "0.05 for 5%");
        Check.Refused(() => Read("maxLoss=0.05"), "--set maxLoss", "site \"dock\" is not");
    }

    [Fact]
    public void OneLineLimitsEachDistrictOfALayer()
    {
        Table(
            "districts.geojson",
            GeoJson(null, ("\"name\":\"West\"", West), ("\"name\":\"East\"", East), ("\"name\":\"Far\"", Far))
        );
        Table("rules.csv", "name,group,each,min,max\nspread,,districts,1,\nquiet,East,,,0\nnone there,Far,,,0");
        var instance = Read();

        Assert.Equal(
            ["spread: West dock", "spread: East yard", "spread: Far "],
            instance.StoreRules.Take(3).Select(rule => $"{rule.Name} {string.Join(' ', rule.Sites!.Value)}")
        );
        Assert.Equal("East", Assert.Single(instance.Sites[1].Groups));
        Check.Mentions(Read("rules.quiet=none").FindClash()!, "\"spread: Far\" asks for at least 1");
        Assert.Null(Read("rules.spread: Far=none", "rules.quiet.max=1").FindClash());
        Assert.Equal([2, 2, 2, 0, 0], Read("rules.spread.max=2").StoreRules.Select(rule => rule.Max));
        Assert.Empty(Read("rules=none").StoreRules);
        Check.Refused(() => Read("rules.spred.min=2"), "--set rules.spred.min", "did you mean");
    }

    [Fact]
    public void OneLineLimitsEachValueOfAColumn()
    {
        Table(
            "sites.csv",
            "id,lon,lat,landlord\ndock,11.52,48.12,Ames\nyard,11.58,48.17,Ames\nmill,11.5,48.2,Bolt\nown,11.6,48.1,"
        );
        Table("rules.csv", "name,each,max\none,landlord,1");

        Assert.Equal(
            [("one: Ames", 2), ("one: Bolt", 1)],
            Read().StoreRules.Select(rule => (rule.Name, rule.Sites!.Value.Length))
        );
    }

    [Fact]
    public void AGridCoversTheDemandWithinItsPolygons()
    {
        Remove("sites.csv");
        var whole = Read("grid.step=1", "grid.reach=3");
        double ToDemand(Site site) =>
            whole.Customers.Min(customer => ClosePairs.Distance(whole, customer.Location!.Value, site.Location!.Value));

        // Three discs of 3 km hold about 85 points a kilometre apart.
        Check.Close(85, whole.Sites.Length, 0.1);
        Check.AtMost(3.01, whole.Sites.Max(ToDemand));
        Check.Close(1, Enumerable.Range(1, 20).Min(site => ClosePairs.Distance(whole, 0, site)), 0.01);

        Table("inside.geojson", GeoJson(null, ("", West)));
        Table("outside.csv", "wkt\n\"POLYGON ((11 48, 12 48, 12 48.07, 11 48.07, 11 48))\"");
        var allowed = whole.Sites.Where(site => site.Location is { X: <= 11.55, Y: > 48.07 });
        Assert.Equal(
            allowed.Select(site => site.Id),
            Read("grid.step=1", "grid.reach=3").Sites.Select(site => site.Id)
        );
    }

    [Fact]
    public void AGridThatCannotBeMadeSaysWhy()
    {
        Check.Refused(() => Read("grid.step=0"), "--set grid.step", "positive");
        Check.Refused(() => Read("grid.reach=3"), "needs grid.step");
        Check.Refused(() => Read("grid.step=1e-9"), "longer step");
        Check.Refused(
            () => InstanceSettings.Apply(Read("grid.step=2"), new Dictionary<string, string> { ["grid.step"] = "1" }),
            "a grid already"
        );
    }

    [Fact]
    public void TheHeatOfASiteIsWhatOpeningItAdds()
    {
        Table("sites.csv", "id,lon,lat,open,attractiveness\ndock,11.52,48.12,yes,5");
        var instance = Read("grid.step=4", "grid.attractiveness=6", "choice.ours=all");
        var today = new WhatIf(instance);
        var details = new PlanDetails(instance, today.Evaluate().Result.Best!);

        Check.Each(details.GainsOfOneMore(Enumerable.Range(1, instance.Sites.Length - 1)), (gain, n) =>
            Check.Close(today.Open(instance.Sites[n + 1].Id).Evaluate().Result.Profit - details.Plan.Profit, gain)
        );
    }
}
