using Cohilp.Model.Processes;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Cohilp.Tests;

/// <summary>Each job of the live map, in headless Chromium.</summary>
public sealed class LiveMapTests : ServedWorkspace
{
    private const int PatienceMilliseconds = 120_000;

    [Needs("chromium")]
    public async Task RawFilesBecomeAMarketWithoutLeavingThePage()
    {
        using var server = Serve(null);
        await Open(server.Address, async page =>
        {
            await Expect(page.Locator("#shelf")).ToContainTextAsync("Riverside");
            await IsAccessible(page);
            await page.SetInputFilesAsync("#upload", Directory.GetFiles(Repository("instances/sicily-raw")));
            await Expect(page.Locator("#files")).ToContainTextAsync("Left for you to decide");
            await Expect(page.Locator("[name='customers.demand1']")).ToHaveValueAsync("POPULATION");
            await IsAccessible(page);

            string[] answers =
            [
                "stores.ours:BRAND = Arancia",
                "stores.attractiveness:STORE_TYPE",
                "stores.lookup.attractiveness:Supermarket: 15",
                "stores.default.attractiveness:4",
                "fixedCost:8000",
                "attractivenessCost:900",
            ];
            foreach (var answer in answers.Select(answer => answer.Split(':', 2)))
            {
                await page.FillAsync($"[name='{answer[0]}']", answer[1]);
            }

            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator("#files")).ToContainTextAsync("14 ours and 56 theirs");
            await Expect(page.Locator("#remarks")).ToContainTextAsync("2 warnings");
            await Expect(page.Locator("#map .store")).ToHaveCountAsync(14);

            await page.ClickAsync("#home");
            await page.GetByRole(AriaRole.Link, new() { Name = "Sicily" }).ClickAsync();
            await Expect(page.Locator("#map .store")).ToHaveCountAsync(12);
        });
    }

    [Needs("chromium")]
    public async Task AMarketIsFittedToSalesAndANewStoreTakesADesign()
    {
        var chain = InstanceGenerator.Chain(new ChainDesign(200, 20) { Existing = 6 });
        var market = new Instance(
            chain.Parts with
            {
                Designs = [new("small"), new("large") { FixedCost = 100 }],
                Margin = 0.9,
            }
        );
        var today = new WhatIf(market).Evaluate().Result.Best!.Facilities;
        var sales = today.Select((store, n) => Invariant($"{store.Site},{store.Revenue * (0.8 + 0.1 * (n % 4))}\n"));
        using var server = Serve(Put("chain.json", market));
        await Open(server.Address, async page =>
        {
            await page.CheckAsync("[value=open]");
            await page.SelectOptionAsync("#new-design", "large");
            await Press(page, "Put it at the cross");
            await Expect(page.Locator("#remarks")).ToContainTextAsync("untested");

            await page.ClickAsync("#tab-fit");
            await page.SetInputFilesAsync("#observed", Put("bad.csv", "store,revenue\nnowhere,5\n"));
            await Expect(page.Locator("#fit")).ToContainTextAsync("nowhere");
            await page.SetInputFilesAsync("#observed", Put("sales.csv", "store,revenue\n" + string.Concat(sales)));
            await Expect(page.Locator("#fit")).ToContainTextAsync("Back-test");
            await Expect(page.Locator("#remarks")).ToContainTextAsync("Four times in five");
            await IsAccessible(page);

            await Press(page, "Put it at the cross");
            await page.ClickAsync("#tab-chosen");
            await Expect(page.Locator("#chosen")).ToContainTextAsync("Four times in five");
            await Press(page, "large");
            await page.ClickAsync("#tab-steps");
            await Expect(page.Locator("#steps")).ToContainTextAsync("the design large.");

            await page.ClickAsync("#tab-fit");
            await Press(page, "Drop that file.");
            await Expect(page.Locator("#remarks")).ToContainTextAsync("untested");
        });
    }

    [Needs("chromium")]
    public async Task AHorizonIsSetAndAPlanIsSeenInEachYearAndFuture()
    {
        using var server = Serve(Repository("instances/sicily-outlook"));
        await Open(server.Address, async page =>
        {
            await page.ClickAsync("#tab-outlook");
            await page.FillAsync("#years", "6");
            await Press(page, "Set the horizon");
            await Expect(page.Locator("#remarks"))
                .ToContainTextAsync("all 6 years at 8% a year, on average over 3 futures");

            await page.CheckAsync("[value=open]");
            await Press(page, "Put it at the cross");
            await page.ClickAsync("#tab-chosen");
            await page.Locator("#chosen").GetByText("2", new() { Exact = true }).ClickAsync();
            await page.ClickAsync("#tab-steps");
            await Expect(page.Locator("#steps")).ToContainTextAsync("in year 2.");

            await page.ClickAsync("#tab-outlook");
            await page.SelectOptionAsync("#shown-year", "1");
            await Expect(page.Locator("#outlook")).ToContainTextAsync("not open yet");
            await page.SelectOptionAsync("#shown-future", "shorter trips");
            await page.SelectOptionAsync("#shown-year", "2");
            await Expect(page.Locator("#outlook")).ToContainTextAsync("Stores in year 2, shorter trips");
            await Expect(page.Locator("#outlook")).Not.ToContainTextAsync("not open yet");
            await IsAccessible(page);

            await page.FillAsync("#years", "");
            await Press(page, "Set the horizon");
            await Expect(page.Locator("#remarks")).ToContainTextAsync("for one period");
        });
    }

    [Needs("chromium")]
    public async Task TodayIsSeenAndChangesAreTriedAndUndone()
    {
        using var server = Serve(Town);
        await Open(server.Address, async page =>
        {
            var (figures, chosen) = (page.Locator("#outcome"), page.Locator("#chosen"));
            await page.ClickAsync("#tab-places");
            await Press(page, "Name");
            await Expect(page.Locator("#places tbody th")).ToHaveTextAsync([Hostile, "Old Town"]);
            await page.SelectOptionAsync("#place-kind", "area");
            await page.FillAsync("#place-search", "block 123");
            await IsAccessible(page);
            await Press(page, "block 123");
            await Expect(chosen.Locator("table").Last).ToContainTextAsync("Heron East");
            await page.SelectOptionAsync("#colouring", "gain");
            await Expect(page.Locator("#legend")).ToContainTextAsync("A new store adds€");

            await page.CheckAsync("[value=open]");
            await Press(page, "Put it at the cross");
            await Expect(figures).ToContainTextAsync("1 new, 0 closed");
            await Expect(chosen).ToContainTextAsync("Taken from our other stores");
            await page.GetByLabel("Size").Last.FillAsync("31");
            var before = await figures.InnerTextAsync();
            await Press(page, "Resize");
            await Expect(figures).Not.ToHaveTextAsync(before, new() { UseInnerText = true });
            await IsAccessible(page);

            await page.ReloadAsync();
            await page.Locator("#map .store[title='Old Town']")
                .DragToAsync(
                    page.Locator("#map"),
                    new()
                    {
                        TargetPosition = new() { X = 350, Y = 400 },
                        Steps = 4,
                    }
                );
            await Expect(chosen).ToContainTextAsync("Our existing");
            await Press(page, "Close it");
            await Expect(figures).ToContainTextAsync("1 new, 1 closed");
            await page.Keyboard.PressAsync("Control+z");
            await Expect(figures).ToContainTextAsync("1 new, 0 closed");
            await Press(page, "Redo");
            await Expect(figures).ToContainTextAsync("1 new, 1 closed");

            await page.CheckAsync("[value=addRival]");
            await page.ClickAsync(
                "#map",
                new()
                {
                    Position = new() { X = 600, Y = 300 },
                }
            );
            await page.ClickAsync("#tab-places");
            await page.SelectOptionAsync("#place-kind", "rival");
            await Expect(page.Locator("#places tbody")).ToContainTextAsync("Heron");
            await page.Locator("#places tbody button", new() { HasText = "block" }).ClickAsync();
            await Press(page, "Remove it");
            await Expect(chosen).ToContainTextAsync("Nothing is chosen");
            Assert.Equal(0, await page.Locator("img").CountAsync());
        });
    }

    [Needs("chromium")]
    public async Task APlanIsSolvedKeptComparedAndExportedInANarrowWindow()
    {
        var server = Serve(Town);
        var address = server.Address;
        await Open(address, async page =>
        {
            await page.SetViewportSizeAsync(380, 800);
            await page.ClickAsync("#tab-places");
            await page.SelectOptionAsync("#place-kind", "site");
            await Press(page, "Plot 1");
            await Press(page, "Pin");
            await Expect(page.Locator("#remarks")).ToContainTextAsync("Plot 1 is pinned");
            await page.ClickAsync("#tab-solve");
            await page.FillAsync("#maxNew", "1");
            await page.ClickAsync("#run");
            await Expect(page.Locator("#remarks")).ToContainTextAsync("proved optimal");
            await Expect(page.Locator("#map .store.new")).ToHaveTextAsync("Plot 1");
            await Press(page, "Runner-up 1");
            await Expect(page.Locator("#remarks")).ToHaveTextAsync(ForecastRange.Explain(null));
            await IsAccessible(page);
            await Save(page, Hostile);

            // A second tab has a scenario of its own, and sees what the first has saved.
            var other = await page.Context.NewPageAsync();
            await other.GotoAsync(page.Url);
            await Save(other, "As it is");
            await Expect(other.Locator("#comparison thead th"))
                .ToHaveTextAsync(["Scenario", "On the map", Hostile, "As it is"]);
            await other.CloseAsync();

            server.Dispose();
            await Press(page, "Back to today");
            await Expect(page.Locator("#problem")).ToContainTextAsync("Start cohilp serve again");
            await Expect(page.Locator("#problem")).ToBeInViewportAsync();
            using var restarted = Serve(Town, address.Port);
            await (await page.Context.NewPageAsync()).GotoAsync($"{restarted.Address}");
            await Press(page, "Try again");
            await Expect(page.Locator("#map .store.new")).ToHaveCountAsync(0);
            await Expect(page.Locator("#comparison")).ToContainTextAsync("As it is");
            await Press(page, $"Show {Hostile}");
            await Expect(page.Locator("#map .store.new")).ToHaveCountAsync(1);
            await IsAccessible(page);
            Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

            var report = await page.RunAndWaitForDownloadAsync(() => Press(page, "Report"));
            Check.Mentions(await File.ReadAllTextAsync(await report.PathAsync()), "Open 1 store, at Plot 1");
        });
    }

    [Needs("chromium")]
    public async Task ALongRunIsWatchedAndStoppedByKeyboard()
    {
        using var server = Serve(Put("large.json", InstanceGenerator.Market(new MarketDesign(5000) { Sites = 1500 })));
        await Open(server.Address, async page =>
        {
            await Expect(page.Locator("#outcome")).ToContainTextAsync("today");
            await page.FocusAsync("#tab-chosen");
            await page.Keyboard.PressAsync("ArrowRight");
            await page.Keyboard.PressAsync("ArrowRight");
            await page.Keyboard.PressAsync("ArrowRight");
            await page.FillAsync("#seconds", "600");
            await page.Locator("#run").PressAsync("Enter");
            await Expect(page.Locator("#run-state td").First)
                .ToHaveTextAsync(new System.Text.RegularExpressions.Regex("[1-9]"));
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator("#outcome")).ToContainTextAsync("against today");
            await page.Locator("#map .store").First.PressAsync("Enter");
            await Expect(page.Locator("#chosen")).ToContainTextAsync("Profit lost if it closed");
        });
    }

    [Needs("chromium")]
    public async Task WhatIsSaidOfAProofFollowsFromThePresentState()
    {
        using var server = Serve(Repository("instances/sicily-chain"));
        await Open(server.Address, async page =>
        {
            var (run, remarks) = (page.Locator("#run-state"), page.Locator("#remarks"));
            var solves = 0;
            page.Request += (_, request) => solves += request.Url.EndsWith("/solve", StringComparison.Ordinal) ? 1 : 0;
            await Expect(page.Locator("#legend i")).ToHaveCountAsync(6);
            await page.ClickAsync("#tab-solve");
            await page.EvaluateAsync(
                "() => [1, 2].forEach(() => document.getElementById('solve-form').requestSubmit())"
            );
            await Expect(run).ToContainTextAsync("proved optimal");
            Assert.Equal(1, solves);

            await Press(page, "Runner-up 1");
            await Expect(run).Not.ToContainTextAsync("proved optimal");
            await page.FillAsync("#budget", "2000000");
            await page.PressAsync("#budget", "Tab");
            await Expect(remarks).ToContainTextAsync("the budget is 2,000,000");
            await Expect(run).ToContainTextAsync("no longer hold");
            await Press(page, "Best plan");
            await Expect(page.Locator("#budget")).ToHaveValueAsync("2000000");
            await Expect(run).Not.ToContainTextAsync("proved optimal");

            await page.FillAsync("#budget", "1500000");
            await page.PressAsync("#budget", "Enter");
            await Expect(run).ToContainTextAsync("proved optimal");
            await Expect(page.Locator("#outcome")).ToContainTextAsync("Investment1.5M");

            await page.ClickAsync("#tab-places");
            await page.SelectOptionAsync("#place-kind", "area");
            await page.FillAsync("#place-search", "canicatti");
            await Press(page, "Canicattì");
            await Expect(page.Locator("#chosen")).ToContainTextAsync("At no store");
        });
    }

    [Needs("chromium")]
    public async Task AStepThatNoLongerFitsIsPointedAtItsNewNameAndAQuestionIsAnswered()
    {
        using var server = Serve(Town);
        await Open(server.Address, async page =>
        {
            await page.ClickAsync("#tab-places");
            await page.SelectOptionAsync("#place-kind", "site");
            await Press(page, "Plot 4");
            await page.GetByRole(AriaRole.Button, new() { Name = "Open:" }).ClickAsync();
            await Expect(page.Locator("#outcome")).ToContainTextAsync("1 new");

            var sites = (await File.ReadAllTextAsync(At("town/sites.csv"))).Replace("Plot 4,", "Quay,");
            await page.ClickAsync("#tab-files");
            await page.SetInputFilesAsync(
                "#files [type=file]",
                Put("dropped/sites.csv", sites + "Twin,-29.93380,40.06493,1,20,\n")
            );
            await Expect(page.Locator("#files .problem")).ToContainTextAsync("would count twice");
            await Press(page, "This row should be left out.");
            await Expect(page.Locator("#files")).ToContainTextAsync("in all, from");

            await Press(page, "See the steps.");
            await IsAccessible(page);
            await page.GetByLabel("In place of").FillAsync("Quay");
            await Press(page, "Point at it");
            await Expect(page.Locator("#map .store.new")).ToHaveTextAsync("Quay");
            await Press(page, "Drop: Open Quay.");
            await Expect(page.Locator("#map .store.new")).ToHaveCountAsync(0);
        });
    }

    private static Task Press(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).Last.ClickAsync();

    private static async Task Save(IPage page, string name)
    {
        await Expect(page.Locator("#outcome")).ToContainTextAsync("Profit");
        await page.ClickAsync("#tab-keep");
        await page.FillAsync("#scenario-name", name);
        await Press(page, "Save this scenario");
        await Expect(page.Locator("#comparison")).ToContainTextAsync(name);
    }

    private static async Task IsAccessible(IPage page) =>
        Assert.Equal(
            "",
            string.Join('\n', (await page.RunAxe()).Violations.Select(fault => $"{fault.Help}: {fault.Nodes[0].Html}"))
        );

    // No script may fail, and no request may go to another host.
    private static async Task Open(Uri address, Func<IPage, Task> use)
    {
        SetDefaultExpectTimeout(PatienceMilliseconds);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = ChildProcess.Find("chromium") }
        );
        var context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1400, Height = 860 },
            }
        );
        context.SetDefaultTimeout(PatienceMilliseconds);
        var faults = new List<string>();
        context.WebError += (_, error) => faults.Add(error.Error);
        context.Request += (_, request) =>
            faults.AddRange(request.Url.Contains(address.Authority) ? [] : [request.Url]);
        var page = await context.NewPageAsync();
        await page.GotoAsync($"{address}");
        await use(page);
        Assert.Empty(faults);
    }
}
