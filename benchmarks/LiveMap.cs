using Cohilp.Cli.Serve;
using Cohilp.Cli.Serve.Http;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Support;
using Microsoft.Playwright;

namespace Cohilp.Benchmarks;

/// <summary>How quick the live map is, in headless Chromium on the server's own cores.</summary>
internal static class LiveMap
{
    // From a click on the map to the frame after the one that has the new figures. Each store is then taken back.
    private const string WhatIfs = """
        async () => {
          const map = document.getElementById("map");
          const box = map.getBoundingClientRect();
          const changed = () => new Promise((done) => new MutationObserver(done).observe(document.getElementById("outcome"), { childList: true }));
          const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
          const rest = () => new Promise((done) => setTimeout(done, 500));
          document.querySelector("[value=open]").click();
          const times = [];
          for (let n = 0; n < 21; n++) {
            const start = performance.now();
            map.dispatchEvent(new MouseEvent("click", { bubbles: true, clientX: box.x + box.width / 2 + 9 * n - 90, clientY: box.y + box.height / 2 + 7 * n - 70 }));
            await changed().then(drawn);
            times.push(performance.now() - start);
            await rest();
            document.getElementById("undo").click();
            await changed().then(rest);
          }
          return times.slice(1);
        }
        """;

    private const string WatchFrames = """
        () => {
          window.frames_ = [];
          let last = performance.now();
          const next = (now) => { frames_.push(now - last); last = now; requestAnimationFrame(next); };
          requestAnimationFrame(next);
        }
        """;

    public static TextTable Section(Instance[]? _)
    {
        using var folder = new TemporaryFolder();
        string Saved(string name, Instance instance)
        {
            InstanceFile.Write(instance, folder.File(name));
            return folder.File(name);
        }

        var roads = Directory.CreateDirectory(folder.File("roads")).FullName;
        RoadMaps.WriteRoads(Path.Combine(roads, "roads.osm.pbf"), side: 300);
        RoadMaps.WriteMarket(roads, side: 300, customers: 10_000, sites: 1000, rivals: 100);
        File.WriteAllText(
            Path.Combine(roads, "settings.csv"),
            "key,value\nroads.cache,none\nchoice.ours,all\nchoice.theirs,all\n"
        );
        var chain = Saved("chain.json", InstanceGenerator.Chain(new ChainDesign(10_000, 1000)));
        var country = Saved("country.json", InstanceGenerator.Chain(new ChainDesign(100_000, 5000)));
        string[] Row(string name, string market, Func<IPage, Task<double[]>> measure)
        {
            double[] times = [.. Measure(market, folder.File("workspace"), measure).GetAwaiter().GetResult().Order()];
            return
            [
                name,
                .. new[] { 0.5, 0.95, 1 }.Select(rank => Invariant($"{times[(int)(rank * (times.Length - 1))]:F0}")),
            ];
        }

        return new TextTable(
            "The live map, in milliseconds",
            ["work", "median", "95th percentile", "longest"],
            [
                Row("a what-if, 10,000 customers and 1,000 sites", chain, page =>
                    page.EvaluateAsync<double[]>(WhatIfs)
                ),
                Row("the same on roads", roads, page => page.EvaluateAsync<double[]>(WhatIfs)),
                Row("a frame while dragging and zooming, 100,000 customers", country, Frames),
            ]
        );
    }

    private static async Task<double[]> Frames(IPage page)
    {
        await page.EvaluateAsync(WatchFrames);
        for (var move = 0; move < 12; move++)
        {
            await page.Mouse.MoveAsync(400, 450);
            await page.Mouse.DownAsync(new() { Button = MouseButton.Left });
            await page.Mouse.MoveAsync(move % 2 == 0 ? 520 : 280, 450, new() { Steps = 30 });
            await page.Mouse.UpAsync();
            await page.Mouse.WheelAsync(0, move < 6 ? -100 : 100);
            await page.WaitForTimeoutAsync(400);
        }

        return await page.EvaluateAsync<double[]>("frames_.slice(1)");
    }

    private static async Task<double[]> Measure(string market, string workspace, Func<IPage, Task<double[]>> measure)
    {
        using var server = new MapServer(new MapServerOptions(workspace) { Market = market });
        using var playwright = await Playwright.CreateAsync();
        var programs = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"));
        var chromium = programs.FirstOrDefault(File.Exists)
            ?? throw new InputException("this section needs chromium on the PATH");
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1400, Height = 860 },
            }
        );
        await page.GotoAsync($"{server.Address}");
        await page.WaitForSelectorAsync(".figures", new() { Timeout = 120_000 });
        await page.WaitForTimeoutAsync(1000);
        return await measure(page);
    }
}
