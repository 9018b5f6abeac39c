using Cohilp.Cli.Serve;
using Cohilp.Cli.Serve.Http;

namespace Cohilp.Tests;

/// <summary>A copy of the invented town, in which one store has a hostile name, and a server for it.</summary>
public abstract class ServedWorkspace : Workspace
{
    protected const string Hostile = "<img src=x onerror=document.title='run'>";

    protected ServedWorkspace()
    {
        foreach (var file in Directory.GetFiles(Repository("instances/riverside")))
        {
            Put($"town/{Path.GetFileName(file)}", File.ReadAllText(file).Replace("Mill Road", Hostile));
        }
    }

    protected string Town => At("town");

    private protected MapServer Serve(string? market, int port = 0) =>
        new(
            new MapServerOptions(At("workspace"))
            {
                Market = market,
                Port = port,
                Settings = market == Town ? new Dictionary<string, string> { ["roads.cache"] = "none" } : [],
            }
        );

    /// <summary>The profit that the command line gives for the town.</summary>
    protected double ProfitOf(string command, params string[] options) =>
        (double)Cli([command, Town, "--json", "--set=roads.cache=none", .. options]).Json["profit"]!;
}
