using Cohilp.Model.Algebra;

namespace Cohilp.Tests;

/// <summary>Branch and bound takes the linear rows that a user adds to a formulation.</summary>
public sealed class AddedRowTests
{
    private static readonly Instance Market = InstanceGenerator.Thesis(20, 1);

    [Fact]
    public void RandomRowsGiveTheBestPlanThatKeepsThemUnderEveryRule() => Check.Seeds(3 * Check.Cases, seed =>
        {
            var run = new DrawnRun(seed);
            if (TryFormulate(run.Market) is not { } formulation)
            {
                return;
            }

            var random = new Random(seed);
            var allowed = run.Ranked;
            for (var row = random.Next(1, 3); row > 0; row--)
            {
                var keeps = AddRandomRow(formulation, random);
                allowed = Array.FindAll(allowed, plan => keeps(plan.Levels));
            }

            var result = new BranchAndBoundSolver { Parameters = run.Parameters }.SolveFormulation(formulation);
            Assert.Equal(allowed.Length == 0 ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
            if (allowed is [var best, ..])
            {
                Check.Claims(result, best.Profit, 1e-6);
                Assert.Contains(allowed, plan =>
                    plan.Plan.Facilities.Select(store => (store.Site, store.Level))
                        .SequenceEqual(result.Best!.Facilities.Select(store => (store.Site, store.Level)))
                );
            }
        });

    [Fact]
    public void OtherConstraintsAreRefusedByName()
    {
        static void Refuses(Action<Formulation> change, params string[] words)
        {
            var formulation = new Formulation(Market);
            change(formulation);
            Check.Mentions(
                Assert.Throws<SolverException>(() => new BranchAndBoundSolver().SolveFormulation(formulation)).Message,
                words
            );
        }

        var (first, second) = (Market.Sites[0].Id, Market.Sites[1].Id);
        Refuses(own => own.Model.Add("pair", own.Open(first) * own.Open(second) <= 0), "\"pair\"", "not linear");
        Refuses(own => own.Model.Add("small", own.Attractiveness(1) <= 5, 7), "\"small[7]\"", "\"A[1]\"");
        Refuses(
            own => own.Model.Add("mine", own.Model.AddVariable("spare") >= own.Open(first)),
            "\"mine\"",
            "\"spare\""
        );
        Refuses(own => own.Model.Objective = own.Open(first), "objective");
    }

    [Fact]
    public void RowsThatClashAreNamed()
    {
        var formulation = new Formulation(Market);
        formulation.Model.Add("wanted", formulation.Open(Market.Sites[0].Id) >= 1);
        formulation.Model.Add("banned", formulation.Open(Market.Sites[0].Id) <= 0);
        var result = new BranchAndBoundSolver().SolveFormulation(formulation);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Check.Mentions(result.Note!, "wanted", "banned");
    }

    [Fact]
    public void ACertificateIsRefusedSinceTheCheckerWouldNotSeeTheRows() =>
        Assert.Throws<SolverException>(() =>
            new BranchAndBoundSolver().SolveFormulation(
                new Formulation(Market),
                new SolveOptions { Certificate = new MemoryStream() }
            )
        );

    // The algebraic model does not take a reply, nor every limit on losses.
    private static Formulation? TryFormulate(Instance market)
    {
        try
        {
            return new Formulation(market);
        }
        catch (SolverException) when (market.Reaction is not null || market.MaxLoss is not null)
        {
            return null;
        }
    }

    private static Expression OpenAt(Formulation formulation, Site site, int level) =>
        site.Allows(level)
            ? Expression.Sum(
                Way.All(formulation.Instance, site, level)
                    .Select(way => formulation.Open(site.Id, level, way.Design?.Name, way.Opens))
            )
            : formulation.Open(site.Id, level);

    // It returns whether a plan, given by each site's level, keeps the row.
    private static Func<int[], bool> AddRandomRow(Formulation formulation, Random random)
    {
        var instance = formulation.Instance;
        var terms = (
            from site in Enumerable.Range(0, instance.Sites.Length)
            from level in Enumerable.Range(1, instance.Levels.Length)
            select (Site: site, Level: level, Weight: random.Next(-2, 5) / 2.0)
        ).ToArray();
        var limit = random.Next(-1, 6) / 2.0;
        var sense = random.Next(-1, 2);
        var sum = Expression.Sum(
            terms.Select(term => term.Weight * OpenAt(formulation, instance.Sites[term.Site], term.Level))
        );
        formulation.Model.Add(
            "random",
            sense < 0 ? sum <= limit
                : sense > 0 ? sum >= limit
                : sum == limit
        );
        return levels =>
            Math.Sign(terms.Where(term => levels[term.Site] == term.Level).Sum(term => term.Weight) - limit) is var sign
            && (sign == 0 || sign == sense);
    }
}
