using System.Text.Json.Nodes;
using Cohilp.Model.Processes;
using Microsoft.Playwright;

namespace Cohilp.Tests;

/// <summary>The pages in headless Chromium, offline.</summary>
public sealed class ReportTests : Workspace
{
    private const string Hostile = "</script><img src=x onerror=\"document.title='run'\">";

    [Needs("chromium")]
    public async Task APlanHasAMapWithTrueProportionsAndKeepsNamesAsText()
    {
        // A square on the ground: at 60 degrees north, two degrees east are one degree north.
        Customer[] corners =
        [
            new("a", new(10, 59.5), [90]),
            new("b", new(12, 59.5), [90]),
            new("c", new(10, 60.5), [90]),
            new("d", new(12, 60.5), [90]),
        ];
        var instance = new Instance(
            [new Level(1, 1) { Name = Hostile }],
            corners,
            [new(Hostile, new(11, 60))],
            [new("r", new(10, 60), 1, 5)],
            Distances.GreatCircle,
            name: Hostile
        );
        Assert.Equal(0, Cli("solve", Put("a.json", instance), "--report", At("plan.html")).Code);
        await Open("plan.html", async page =>
        {
            Assert.Equal(
                (Hostile, 0, 2),
                (
                    await page.TitleAsync(),
                    await page.Locator("img").CountAsync(),
                    await page.Locator(".chart svg").CountAsync()
                )
            );
            Check.Mentions(await page.InnerTextAsync("main"), "proved optimal", "Profit breakdown", Hostile);
            var map = (await page.Locator("#map").BoundingBoxAsync())!;
            async Task<string> TipAt(float x, float y)
            {
                await page.Locator("#map")
                    .HoverAsync(
                        new()
                        {
                            Position = new() { X = map.Width / 2 + x, Y = map.Height / 2 + y },
                        }
                    );
                return await page.Locator("#map-tip").TextContentAsync() ?? "";
            }

            Check.Mentions(await TipAt(0, 0), Hostile, "Loss if closed");
            // The first view fits the square in steps of a quarter of a zoom level.
            var half = await page.EvaluateAsync<float>(
                "2 ** (Math.floor(4 * Math.log2((Math.min(map.clientWidth, map.clientHeight) - 32) / (512 / 360))) / 4) * 256 / 360"
            );
            Assert.StartsWith("d\nService 1: demand 90", await TipAt(half, -half), StringComparison.Ordinal);
        });
    }

    [Needs("chromium")]
    public async Task AGridHasAHeatMapAndAClosedStoreItsMark()
    {
        var parts = RuledInstances.Crowded(0, sites: 3).Parts;
        Site closing = new(Hostile, new(5, 5))
        {
            Open = 1,
            Attractiveness = 1,
            MayClose = true,
            FixedCost = [1e4],
        };
        var market = Put("m.json", new Instance(parts with { Sites = [closing], MaxLoss = null, MaxNew = 0 }));
        string[] grid = ["--set", "grid.step=1", "--set", "grid.reach=20", "--set", "levels.1.maxAttractiveness=9"];

        Assert.Equal(0, Cli(["solve", market, .. grid, "--plans", "2", "--report", At("grid.html")]).Code);
        await Open("grid.html", async page =>
        {
            Check.Mentions(await page.InnerTextAsync("main"), "close or are replaced", Hostile, "The best plans");
            Check.Mentions(await page.InnerTextAsync("#map-legend"), "Closes or moves away", "One more store adds");
            await page.Locator("#map")
                .HoverAsync(
                    new()
                    {
                        Position = new() { X = 150, Y = 150 },
                    }
                );
            Check.Mentions(
                await page.Locator("#map-tip").TextContentAsync() ?? "",
                "grid-",
                "One more store here adds"
            );
        });
    }

    [Needs("chromium")]
    public async Task AChainsPageTellsNewStoresFromTodays()
    {
        Assert.Equal(
            0,
            Cli("solve", Repository("instances/sicily-chain"), "--set", "maxNew=1", "--report", At("chain.html")).Code
        );
        await Open("chain.html", async page =>
        {
            Check.Mentions(
                await page.InnerTextAsync("main"),
                "Today and the plan",
                "from our stores",
                "Existing stores",
                "of a budget"
            );
            Check.Mentions(await page.InnerTextAsync("#map-legend"), "New supermarket", "Existing express");
            Check.Mentions(await page.InnerTextAsync("#map-note"), "60% of its revenue");

            // Each of the six classes of share holds 51 of the 306 towns, but for the rounding of its limit.
            await page.SelectOptionAsync("#map-service", new SelectOptionValue { Index = 1 });
            var legend = await page.Locator("#map-legend span").AllInnerTextsAsync();
            var limits = legend
                .Where(entry => entry.EndsWith('%'))
                .Select(entry => double.Parse(entry.Split(' ')[^1].TrimEnd('%'), CultureInfo.InvariantCulture))
                .ToArray();
            var service = JsonNode.Parse((await page.TextContentAsync("#map-data"))!)!["services"]![0]!;
            var shares = service["share"]!.AsArray().Select(share => 100 * (double)share!);
            Assert.Equal(6, limits.Length);
            Assert.All(limits, (limit, n) =>
                Assert.InRange(shares.Count(share => share <= limit) - 51 * (n + 1), -4, 4)
            );
        });
    }

    [Needs("chromium")]
    public async Task AHundredThousandCustomersAreDrawn()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(100_000) { Sites = 40 });
        Reports.HtmlReport.Write(
            instance,
            SolveResult.FromPlan(instance, "given", new Plan([new("s1", 2), new("s2", 1)]), TimeSpan.Zero),
            At("large.html")
        );
        await Open("large.html", async page =>
        {
            await page.ClickAsync(".leaflet-control-zoom-in");
            await page.Locator("#map").HoverAsync();
            Assert.NotEmpty(await page.InnerTextAsync("#map-tip"));
            await page.WaitForFunctionAsync(
                "document.querySelector('.sheet').getContext('2d').getImageData(400, 400, 200, 200).data.filter(value => value > 0).length > 40000"
            );
        });
    }

    [Needs("chromium")]
    public async Task WithoutCoordinatesThereIsNoMap()
    {
        var instance = new Instance(
            [new Level(1, 1)],
            [new("a", null, [90])],
            [new("s", null)],
            [new("r", null, 1, 5)],
            Distances.Matrix(
                [
                    [1.0],
                ],
                [
                    [2.0],
                ]
            )
        );
        Assert.Equal(0, Cli("compare", Put("a.json", instance), "--report", At("compare.html")).Code);
        await Open("compare.html", async page =>
        {
            Assert.Equal(0, await page.Locator("#map").CountAsync());
            Check.Mentions(await page.InnerTextAsync("main"), "sascad", "mean gap", "Stores");
        });
    }

    [Needs("chromium")]
    public async Task AStudyHasItsCharts()
    {
        new Study(
            At("study"),
            InstanceGenerator.SmallSuite().Take(3),
            [new BranchAndBoundSolver(), Annealer.Sarad(), Annealer.Sascad()],
            runs: 2
        ).Run();
        Reports.HtmlReport.WriteStudy(At("study"));
        await Open("study/report.html", async page =>
        {
            var charts = await page.Locator(".chart svg").AllTextContentsAsync();
            Assert.Equal(4, charts.Count);
            Assert.All(charts, chart => Check.Mentions(chart, "bnb", "sarad", "sascad"));
            Check.Mentions(
                await page.InnerTextAsync("main"),
                "Paired tests",
                "SARAD as a percentage of SASCAD",
                "Performance profile"
            );
        });
    }

    [Needs("chromium")]
    public async Task AMarketOnRoadsShowsItsTravelTimes()
    {
        Assert.Equal(
            0,
            Cli(
                "solve",
                Repository("instances/riverside"),
                "--set",
                "roads.cache=none",
                "--report",
                At("town.html")
            ).Code
        );
        await Open("town.html", async page =>
        {
            Check.Mentions(await page.InnerTextAsync("#map-legend"), "5, 10, 15 minutes");
            var map = JsonNode.Parse((await page.TextContentAsync("#map-data"))!)!;
            Assert.NotEmpty(map["majorLines"]!.AsArray());
            Assert.All(map["stores"]!.AsArray(), store =>
                Assert.Equal(3, store!["travel"]!.AsArray().Count(outline => outline!.AsArray().Count > 8))
            );
        });
    }

    [Needs("chromium")]
    public async Task ABoardGetsTheDecisionInRoundFiguresThatFitAlsoOnPaper()
    {
        Put("m/levels.csv", "fixed_cost,attractiveness_cost,investment\n1e9,0,6e10");
        Put("m/customers.csv", "id,x,y,demand,district\na,0,0,8e10,North\nb,9,9,2e10,South");
        Put("m/sites.csv", "id,x,y,open,attractiveness\nfar,5000,5000,1,5\nplot,0,1,,5");
        Put("m/competitors.csv", "id,x,y,attractiveness,brand\nr,0,-1,5,Heron\nq,9,10,5,Otter");
        Assert.Equal(
            0,
            Cli(
                "solve",
                At("m"),
                "--set=currency=R$",
                "--set=period=year",
                "--set=sites.far=keep",
                "--report",
                At("board.html")
            ).Code
        );
        await Open("board.html", async page =>
        {
            Assert.Equal(
                "Open 1 store, at plot. Profit rises by R$39.5B to R$38.5B a year, and our share goes from 0.0% to 40.5%, "
                    + "for an investment of R$60B that pays back in 1.52 years. Under the assumptions below, it is proved that no plan earns more.",
                await page.InnerTextAsync(".decision p")
            );
            Check.Mentions(
                await page.InnerTextAsync("main"),
                "Heron\t80.0%\t40.0%\t-40.0",
                "North\t0.0%\t50.0%",
                "The competitor does not reply",
                "1 far place"
            );
            foreach (var (media, width) in new[] { (Media.Screen, 1280), (Media.Print, 690) })
            {
                await page.EmulateMediaAsync(new() { Media = media });
                await page.SetViewportSizeAsync(width, 1000);
                Assert.Equal(
                    0,
                    await page.EvaluateAsync<int>(
                        "[...document.querySelectorAll('.scroll, dd')].filter(box => box.scrollWidth > box.clientWidth).length"
                    )
                );
            }
        });
    }

    private async Task Open(string file, Func<IPage, Task> check)
    {
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = ChildProcess.Find("chromium") }
        );
        var page = await browser.NewPageAsync(
            new()
            {
                Offline = true,
                ViewportSize = new() { Width = 1280, Height = 1100 },
            }
        );
        var (faults, address) = (new List<string>(), new Uri(At(file)).AbsoluteUri);
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) => faults.AddRange(request.Url == address ? [] : [request.Url]);
        await page.GotoAsync(address, new() { Timeout = 120_000 });
        await check(page);
        Assert.Empty(faults);
    }
}
