namespace Cohilp.Tests;

/// <summary>Attributes, designs and the margin in JSON, tables, settings and results.</summary>
public sealed class DesignFileTests : Workspace
{
    [Theory]
    [InlineData("market.json")]
    [InlineData("market.xlsx")]
    [InlineData("tables")]
    public void EveryPlanEarnsTheSameInAMarketThatIsWrittenAndRead(string name) => Check.Seeds(20, seed =>
        {
            var market = MixedInstances.Tiny(seed, ModelRules.All, sites: 3, mostCustomers: 4).Designed(seed);
            InstanceFile.Write(market, At($"{seed}-{name}"));
            var read = InstanceFile.Read(At($"{seed}-{name}"));

            Assert.True(Check.MeetsSchema("instance", InstanceFile.ToJson(read)));
            foreach (var plan in PlainModel.Plans(market).Take(30).Select(plan => plan.Plan))
            {
                Check.Close(new Evaluator(market).Evaluate(plan).Profit, new Evaluator(read).Evaluate(plan).Profit);
            }
        });

    [Fact]
    public void AColumnIsAnAttributeOnceItHasAWeight()
    {
        var plain = InstanceFile.Read(Town());
        var market = Read(
            ("attributeWeights.Parking", "0.1"),
            ("attributeWeights.brand:ALDI", "-0.4"),
            ("attributeWeights.bakery", "0.2")
        );

        Assert.Empty(plain.Sites[0].Attributes);
        Assert.Equal(3, market.Sites[0].Attributes["Parking"]);
        Assert.Equal(1, market.Sites[0].Attributes["bakery"]);
        Assert.Equal([1, 1, 0], market.Competitors.Select(rival => rival.Attributes.GetValueOrDefault("brand:Aldi")));
        Assert.Equal(-0.4, market.AttributeWeights["brand:Aldi"]);
        Assert.Equal(
            [0, 0.1],
            market.Customers.Select(customer => customer.AttributeWeights.GetValueOrDefault("Parking", 0.1))
        );
        Assert.Equal<string>(["large"], market.Sites[1].Designs!.Value);
    }

    [Fact]
    public void ASiteThatStatesABrandDoesNotAlsoInheritItsLevels()
    {
        var market = Read(("attributeWeights.brand:Ours", "1"), ("attributeWeights.brand:Express", "2"));

        Assert.Equal(0, market.Sites[0].Attributes["brand:Ours"]);
        Assert.Equal(1, market.Sites[0].Attributes["brand:Express"]);
    }

    [Theory]
    [InlineData("attributeWeights.parkin", "1", "no store, site, level or design has a column")]
    [InlineData("attributeWeights.brand", "1", "weigh each of its values")]
    [InlineData("attributeWeights.brand:Lidl", "1", "did you mean")]
    [InlineData("margin", "27", "at most 1")]
    [InlineData("designs.huge.fixedCost", "1", "the names are")]
    public void ABadSettingIsRefusedByName(string key, string value, string cause) =>
        Check.Refused(() => Read((key, value)), key, cause);

    [Fact]
    public void ASettingChangesOneDesignOrRemovesThemAll()
    {
        Assert.Equal(7, Read(("designs.LARGE.fixed_cost", "7")).Designs[1].FixedCost);
        Assert.Empty(Read(("designs", "none")).Designs);
    }

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.csv")]
    [InlineData("plan.xlsx")]
    public void AResultServesAsAPlanWithItsDesigns(string name)
    {
        var solved = Cli("solve", Town(), "--set", "margin=0.5", "--json", "-o", At(name)).Json;
        var scored = Cli("evaluate", Town(), At(name), "--set", "margin=0.5", "--json").Json;

        Assert.Contains("large", solved["facilities"]!.AsArray().Select(store => (string?)store!["design"]));
        Check.Close((double?)solved["profit"], (double?)scored["profit"]);
    }

    [Fact]
    public void FlowsAddUpToEachDemandAndEachRevenue()
    {
        var result = Cli(
            "solve",
            Town(),
            "--set",
            "choice.outside=0.01",
            "--json",
            "--flows",
            At("flows.csv"),
            "--least-flow",
            "0.05"
        ).Json;
        Cli("evaluate", Town(), "--flows", At("flows.geojson"));
        var rows = File.ReadAllLines(At("flows.csv")).Skip(1).Select(line => line.Split(',')).ToArray();
        double Sum(Func<string[], bool> counts) =>
            rows.Where(counts).Sum(row => double.Parse(row[4], CultureInfo.InvariantCulture));

        Check.Close(900, Sum(row => row is ["today", "a", ..]));
        Check.Close(1600, Sum(row => row[0] == "plan"));
        Check.AtMost((double?)result["revenue"] + 1e-9, Sum(row => row is ["plan", _, "ours", ..]));
        Assert.Contains(rows, row => row[2] == "neither");
        Check.Mentions(File.ReadAllText(At("flows.geojson")), "\"LineString\",\"coordinates\":[[0,0],[1,0]]");
    }

    private Instance Read(params (string Key, string Value)[] settings) =>
        InstanceFile.Read(Town(), settings.ToDictionary());

    private string Town()
    {
        Put(
            "town/levels.csv",
            "fixed_cost,attractiveness_cost,min_attractiveness,max_attractiveness,brand\n5,0,10,10,Ours\n"
        );
        Put("town/designs.csv", "name,attractiveness,fixed_cost,parking\nsmall,,0,\nlarge,20,3,5\n");
        Put("town/customers.csv", "id,x,y,demand,weight_parking\na,0,0,900,0\nb,9,0,700,\n");
        Put(
            "town/sites.csv",
            "id,x,y,open,designs,parking,bakery,brand\nold,1,0,yes,,3,yes,Express\nplot,8,0,,Large,,no,\n"
        );
        Put("town/competitors.csv", "id,x,y,attractiveness,brand\nr1,0,2,10,Aldi\nr2,9,2,10,ALDI\nr3,5,5,10,Rewe\n");
        Put("town/settings.csv", "key,value\nchoice.ours,all\nchoice.theirs,all\n");
        return At("town");
    }
}
