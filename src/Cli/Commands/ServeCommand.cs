using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net.Sockets;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Cli.Serve;
using Cohilp.Cli.Serve.Http;
using Cohilp.Model;

namespace Cohilp.Cli.Commands;

internal sealed class ServeCommand : Command
{
    // The same each time, so that an open tab finds the server again after a restart.
    private const int UsualPort = 8377;

    public ServeCommand(Terminal terminal)
        : base("serve", "Opens a market on a live map in the browser, to try plans on. Ctrl-C ends it.")
    {
        var path = this.Positional<string>(
            "INSTANCE",
            $"{InputOptions.Help} Without one, the page offers examples and takes files."
        );
        path.Arity = ArgumentArity.ZeroOrOne;
        var port = this.Whole(
            "--port",
            $"0 takes a free one. [default: {UsualPort}, or else a free one]",
            least: 0,
            most: ushort.MaxValue
        );
        var noBrowser = this.Switch("--no-browser", "Only prints the address.");
        var workspace = this.Text(
            "--workspace",
            "FOLDER",
            "Where scenarios and uploads are kept. [default: cohilp/maps in your user's data folder]"
        );
        var tiles = this.Text(
            "--tiles",
            "URL",
            "Draws a web map under the market, from an address with {z}, {x} and {y}."
        );
        var credit = this.Text("--tile-credit", "TEXT", "The credit that those tiles ask for.");
        this.Texts(InputOptions.SetName, "KEY=VALUE", "Overrides a setting of INSTANCE. Repeatable.");
        SetAction(parsed =>
        {
            var options = new MapServerOptions(parsed.GetValue(workspace) ?? UsualWorkspace())
            {
                OwnsWorkspace = parsed.GetValue(workspace) is null,
                Market = parsed.GetValue(path),
                Settings = InputOptions.Settings(parsed),
                Tiles = parsed.GetValue(tiles),
                TileCredit = parsed.GetValue(credit),
            };
            Check(options);
            using var server = Start(options, parsed.GetValue(port));
            terminal.Interruption?.BeginSolving();
            terminal.Say($"{server.Address}");
            terminal.Complain(
                $"Open that address in a browser. Scenarios are kept in {options.Workspace}. Ctrl-C ends the server."
            );
            if (!parsed.GetValue(noBrowser))
            {
                OpenBrowser(server.AddressForOneUse);
            }

            terminal.Cancellation.WaitHandle.WaitOne();
        });
    }

    private static string UsualWorkspace() =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "cohilp",
            "maps"
        );

    // A fault inside the market is shown on the page, where it can be mended.
    private static void Check(MapServerOptions options)
    {
        if (options.Market is { } market && !Path.Exists(market))
        {
            throw new InputException($"{market}: there is no such file or folder");
        }

        if (options is { Market: null, Settings.Count: > 0 })
        {
            throw new InputException("--set needs a market to apply to");
        }
    }

    private static MapServer Start(MapServerOptions options, int? port)
    {
        try
        {
            return new MapServer(options with { Port = port ?? UsualPort });
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            return port is null
                ? Start(options, 0)
                : throw new InputException($"port {port} is taken or not allowed; --port 0 takes a free one");
        }
    }

    private static void OpenBrowser(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo($"{address}") { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // There is no browser here, and the address has been printed.
        }
    }
}
