using Cohilp.Cli.Screen;

namespace Cohilp.Tests;

/// <summary>Joint choice, a maximum distance and a customer's own decay, from the files to the share.</summary>
public sealed class JointChoiceFileTests : ShopWorkspace
{
    [Theory]
    [InlineData(".json")]
    [InlineData(".xlsx")]
    [InlineData("")]
    public void TheRulesOfChoiceSurviveConversion(string extension)
    {
        Table(
            "customers.csv",
            "id,lon,lat,demand,together,max_distance,decay_exponent\nash,11.5,48.1,300,2,6.5,\nelm,11.6,48.2,420,,,3"
        );
        var instance = Read("choice.together=3", "choice.maxDistance=20");
        var json = InstanceFile.ToJson(instance);

        Assert.Equal(new CustomerChoice { Together = 2, MaxDistance = 6.5 }, instance.Customers[0].Choice);
        Assert.Equal(3, instance.Customers[1].DecayExponent);
        Assert.True(Check.MeetsSchema("instance", json));
        Assert.Equal(json, InstanceFile.ToJson(InstanceFile.Read(Put($"copy{extension}", instance))));
    }

    [Fact]
    public void CountsAreAllUnderTogetherUnlessTheyAreStated()
    {
        var choice = Read("choice.together=3", "choice.theirs=1").Choice;
        Assert.Equal((ChoiceRule.All, 1), (choice.Ours, choice.Theirs));
        Assert.Equal(1, Read("choice.together=none").Choice.Ours);
        Check.Refused(() => Read("choice.together=0"), "together");
        Check.Refused(() => Read("choice.maxDistance=-1"), "maxDistance");
    }

    [Theory]
    [InlineData("choice.together=1", 3, 100)]
    [InlineData("choice.together=1", 4, 0)]
    [InlineData("choice.together=2", 4, 50)]
    [InlineData("choice.maxDistance=3", 3, 100)]
    [InlineData("choice.maxDistance=2.5", 3, 0)]
    public void TheRivalWinsATieAndAStoreAtTheMaximumIsWeighed(string setting, int ourDistance, double revenue)
    {
        Table("customers.csv", "id,x,y,demand\nash,0,0,100");
        Table("sites.csv", $"id,x,y,open,attractiveness\ndock,{ourDistance},0,1,9");
        Table("competitors.csv", "id,x,y,attractiveness\nmart,0,4,9");
        Check.Close(revenue, new Evaluator(Read(setting)).Evaluate(new Plan([new Facility("dock", 1)])).Revenue);
    }

    [Fact]
    public void TheJointBenchmarksGammaIsTogether()
    {
        var file = Put("joint.txt", "2 1 1 10\n50 0 0 3\n60 4 0 2\n1 1\n5 5\n");
        Assert.Equal(0, Cli("convert", file, At("joint.json"), "--from", "cflpjlcr").Code);
        var instance = InstanceFile.Read(At("joint.json"));
        Assert.Equal([3, 2], instance.Customers.Select(instance.TogetherOf));
    }

    [Fact]
    public void AVisitBeyondTheMaximumDistanceIsAnError()
    {
        Table("sites.csv", "id,lon,lat,open,attractiveness\ndock,11.52,48.12,1,5");
        var visits = Put("visits.csv", "customer,store,visits\nash,dock,4\nelm,dock,2\n");
        var outcome = Cli("calibrate", Market, visits, "--set=choice.maxDistance=7", "--stores=all");
        Assert.Equal(2, outcome.Code);
        Check.Mentions(outcome.Errors, "visits.csv", "elm", "dock");
    }

    [Fact]
    public void ARunThatStopsAtAWideGapSaysWhatWouldNarrowIt()
    {
        var instance = Read();
        var solved = new BranchAndBoundSolver().Solve(instance);
        var stopped = new SolveResult("shop", "bnb", new(), solved.Best, 2 * solved.Profit, solved.Scale, 1);
        Assert.Null(Shown(instance, solved).FirstOrDefault(line => line.Contains("narrow")));
        Assert.Contains(Shown(instance, stopped), line => line.Contains("sizes that are fixed"));
    }

    private static string[] Shown(Instance instance, SolveResult result)
    {
        var output = new StringWriter();
        ResultView.Show(new Terminal(output, output, isLive: false), instance, result);
        return output.ToString().Split('\n');
    }
}
