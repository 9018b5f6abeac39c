using System.IO.Compression;
using System.Net;
using Cohilp.Cli.Serve;
using Cohilp.Cli.Serve.Http;
using static Cohilp.Tests.MapClient;

namespace Cohilp.Tests;

/// <summary>Who may ask the live map's server, and what it does with files. It is a real server on loopback.</summary>
public sealed class RouteTests : ServedWorkspace
{
    [Theory]
    [InlineData("Host", "other.example")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("X-Cohilp", null)]
    public async Task AnotherSiteIsRefused(string header, string? value)
    {
        using var server = Serve(Town);
        using var client = await Open(server);
        client.Http.DefaultRequestHeaders.Remove(header);
        if (value is not null)
        {
            client.Http.DefaultRequestHeaders.TryAddWithoutValidation(
                header,
                header == "Host" ? $"{value}:{server.Address.Port}" : value
            );
        }

        Assert.Equal("127.0.0.1", server.Address.Host);
        await Refused(HttpStatusCode.Forbidden, "own page", client.Send("GET", "api/markets"));
        await Refused(HttpStatusCode.Forbidden, "own page", client.Send("POST", "api/markets"));
        Assert.Empty(Directory.GetDirectories(At("workspace"), "upload-*"));
    }

    [Fact]
    public async Task OnlyTheSecretOrItsCookieAdmitsAlsoThroughAForwardedPort()
    {
        using var server = Serve(Town);
        using var stranger = new MapClient(server);
        foreach (var path in new[] { "/", "page.css", "api/markets", "/?token=", "/?token=guess" })
        {
            await Refused(HttpStatusCode.Forbidden, "token", stranger.Send("GET", path));
        }

        var ticket = $"{server.AddressForOneUse}";
        using var browser = new MapClient(server);
        await browser.Do("GET", ticket);
        await Refused(HttpStatusCode.Forbidden, "token", stranger.Send("GET", ticket));

        browser.Http.DefaultRequestHeaders.Host = "127.0.0.1:9000";
        browser.Http.DefaultRequestHeaders.Add("Origin", "http://127.0.0.1:9000");
        Assert.Equal("town", (string?)(await browser.Json("GET", "api/markets"))["given"]!["name"]);
        Assert.True(
            OperatingSystem.IsWindows()
                || (File.GetUnixFileMode(At("workspace")) & (UnixFileMode.OtherExecute | UnixFileMode.GroupExecute))
                    == 0
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnExistingWorkspaceIsClosedToOthersUnlessTheUserNamedIt(bool isUsual)
    {
        if (!OperatingSystem.IsWindows())
        {
            var folder = Directory.CreateDirectory(At("kept"));
            folder.UnixFileMode |= UnixFileMode.OtherExecute;
            using var server = new MapServer(new MapServerOptions(folder.FullName) { OwnsWorkspace = isUsual });
            Assert.Equal(!isUsual, File.GetUnixFileMode(folder.FullName).HasFlag(UnixFileMode.OtherExecute));
        }
    }

    [Fact]
    public async Task NoSettingOrUploadReachesOutsideItsMarket()
    {
        var outside = Put("outside.csv", "id,lon,lat,demand\nsecret,1,2,3\n");
        using var server = Serve(Town);
        using var client = await Open(server);
        var reading = client.Reading;
        string[] keys =
        [
            "customers.file",
            "Customers.Sheet",
            "customers.join.file",
            "roads.file",
            "settings.file",
            "roads.cache",
        ];
        foreach (var key in keys)
        {
            Check.Mentions((string)(await client.ReadAgain($$"""{"{{key}}":"../outside.csv"}"""))["error"]!, key);
            await Refused(
                HttpStatusCode.Conflict,
                "changed",
                client.Send("POST", $"{reading}/outcome", """{"steps":[]}""")
            );
            await client.Do("PATCH", $"{client.Market}/settings", $$"""{"{{key}}":""}""");
        }

        var upload = $"api/markets/{(await client.Json("POST", "api/markets"))["id"]}";
        await client.Do(
            "PUT",
            $"{upload}/files?name=settings.csv",
            $"key,value\ncustomers.file,{outside}\nfixedCost,1\n"
        );
        Check.Mentions((string)(await client.Json("GET", upload))["error"]!, "there is no file");
        Assert.DoesNotContain("secret", await client.Do("GET", $"{upload}/questions"));
        const HttpStatusCode Unfit = HttpStatusCode.UnprocessableEntity;
        await Refused(Unfit, "plain name", client.Send("PUT", $"{upload}/files?name=..%2Fa.csv", "a"));
        await Refused(Unfit, "plain name", client.Send("PATCH", $"{upload}/files?name=settings.csv&to=..%2Fa.csv"));
        await Refused(Unfit, "plain name", client.Send("DELETE", $"{upload}/files?name=..%2Fsettings.json"));
        await Refused(Unfit, "uploaded", client.Send("PUT", $"{client.Market}/files?name=sites.csv", "a"));
        await Refused(Unfit, "uploaded", client.Send("DELETE", client.Market));
        await Refused(HttpStatusCode.NotFound, "on offer", client.Send("GET", "api/markets/..%2Ftown"));
    }

    [Fact]
    public async Task AFileJoinsACopyOfTheMarketWhichHasItsScenarios()
    {
        var files = Directory.GetFiles(Town).Order().Select(File.ReadAllText).ToArray();
        using var server = Serve(Town);
        using var client = await Open(server);
        await client.Save("Kept", Scenario(""));
        client.Market =
            $"api/markets/{(await client.Json("POST", $"api/markets?original={Path.GetFileName(client.Market)}"))["id"]}";
        await client.Do(
            "PUT",
            $"{client.Market}/files?name=competitors.tsv",
            "id\tlon\tlat\tattractiveness\nOnly\t-29.9\t40.05\t9\n"
        );
        Assert.Equal("Only", (string?)Assert.Single((await client.ReadAgain())["market"]!["rivals"]!.AsArray())!["id"]);
        Assert.Single(await client.Saved());

        await client.Do("PATCH", $"{client.Market}/files?name=competitors.tsv&to=shops.tsv");
        Assert.Equal("competitors.file", (string?)(await client.ReadAgain())["questions"]![0]!["remedies"]![0]!["key"]);
        await client.Do("DELETE", $"{client.Market}/files?name=shops.tsv");
        Assert.Empty((await client.ReadAgain())["market"]!["rivals"]!.AsArray());

        await client.Do("PATCH", $"{client.Market}?name=Trial");
        Assert.Equal("Trial", (string?)(await client.Json("GET", "api/markets"))["uploads"]![0]!["name"]);
        await client.Do("DELETE", client.Market);
        Assert.Empty((await client.Json("GET", "api/markets"))["uploads"]!.AsArray());
        Assert.Equal(files, Directory.GetFiles(Town).Order().Select(File.ReadAllText));
    }

    [Fact]
    public async Task AFileReplacesItsSheetInAWorkbook()
    {
        var market = InstanceFile.Read(Repository("instances/sicily-chain"));
        using var server = Serve(Put("market.xlsx", market));
        using var client = await Open(server);
        client.Market =
            $"api/markets/{(await client.Json("POST", $"api/markets?original={Path.GetFileName(client.Market)}"))["id"]}";
        await client.Do(
            "PUT",
            $"{client.Market}/files?name=competitors.csv",
            "id,lon,lat,level,attractiveness\nOnly,14,37.5,1,9\n"
        );
        var joined = (await client.ReadAgain())["market"]!;
        Assert.Equal(
            (1, market.Sites.Length, market.Budget),
            (joined["rivals"]!.AsArray().Count, joined["sites"]!.AsArray().Count, (double?)joined["limits"]!["budget"])
        );
    }

    [Fact]
    public async Task AZipOfAFolderIsReadAsTheFolderIs()
    {
        await ZipFile.CreateFromDirectoryAsync(
            Repository("instances/sicily-raw"),
            At("raw.zip"),
            CompressionLevel.Fastest,
            includeBaseDirectory: true
        );
        using var server = Serve(Town);
        using var client = await Open(server);
        client.Market = $"api/markets/{(await client.Json("POST", "api/markets"))["id"]}";
        await client.Do("PUT", $"{client.Market}/files?name=raw.zip", await File.ReadAllBytesAsync(At("raw.zip")));
        var state = await client.ReadAgain(
            """{"fixedCost":"8000","attractivenessCost":"900","stores.ours":"none","stores.default.attractiveness":"4"}"""
        );
        Assert.Contains("census.csv", state["files"]!.AsArray().Select(name => (string?)name));
        Assert.Contains(state["summary"]!.AsArray(), line =>
            (string?)line is ['d', 'e', 'm', ..] text
            && text.EndsWith("in all, from \"POPULATION\"", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("null", 422, "empty")]
    [InlineData("""{"kind":"fly"}""", 400, "kind")]
    [InlineData("{", 400, "steps")]
    public async Task ADamagedScenarioGetsItsCause(string step, int status, string cause)
    {
        using var server = Serve(Town);
        using var client = await Open(server);
        await Refused(
            (HttpStatusCode)status,
            cause,
            client.Send("POST", $"{client.Reading}/outcome", $$"""{"steps":[{{step}}]}""")
        );
        await Refused(
            HttpStatusCode.UnprocessableEntity,
            "cannot be read as a scenario",
            client.Send("POST", $"{client.Reading}/import?name=a.json", step)
        );
    }

    [Fact]
    public void TheCommandPrintsItsAddressAndEndsOnASignal()
    {
        var outcome = Shell(
            """
            "$COHILP" serve town --port 0 --no-browser --workspace kept > address &
            until grep -q http address; do sleep 0.1; done
            kill $!; wait $!; echo "$? $(cat address)"
            """
        );
        Assert.Matches(@"^130 http://127\.0\.0\.1:\d+/\?token=[0-9a-f]{48}$", outcome.Output.Trim());
        using var taken = Serve(null);
        Check.Mentions(
            Cli("serve", "--port", $"{taken.Address.Port}", "--workspace", At("kept")).Errors,
            "is taken",
            "--port 0"
        );
        Check.Mentions(Cli("serve", "--tiles", "file:///{z}/{x}/{y}").Errors, "--tiles needs");
    }
}
