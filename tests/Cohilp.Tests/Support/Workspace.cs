using System.Diagnostics;
using System.Text.Json.Nodes;
using Cohilp.Cli;
using Cohilp.Cli.Screen;
using Cohilp.Model.Processes;
using Cohilp.Model.Support;

namespace Cohilp.Tests;

internal sealed record Outcome(int Code, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output)!;
}

/// <summary>A scratch folder for each test, and the command line to run in it.</summary>
public abstract class Workspace : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    internal static string Executable =>
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "cohilp.exe" : "cohilp");

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A path in the repository.</summary>
    internal static string Repository(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Cohilp.slnx")))
        {
            folder = folder.Parent!;
        }

        return Path.Combine(folder.FullName, path);
    }

    internal static Outcome Cli(params string[] arguments)
    {
        var (output, errors) = (new StringWriter(), new StringWriter());
        return new Outcome(
            Application.Run(arguments, new Terminal(output, errors, isLive: false)),
            output.ToString(),
            errors.ToString()
        );
    }

    /// <summary>Runs a shell script in the scratch folder, with the real program as $COHILP.</summary>
    internal ChildOutcome Shell(string script) =>
        new ChildProcess(
            new ProcessStartInfo("/bin/sh", ["-c", script])
            {
                WorkingDirectory = _folder.Path,
                Environment = { ["COHILP"] = Executable },
            }
        )
        {
            Seconds = 240,
        }.Run(CancellationToken.None);

    protected string At(string name) => _folder.File(name);

    protected string Put(string name, string content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllText(At(name), content);
        return At(name);
    }

    protected string Put(string name, Instance instance)
    {
        InstanceFile.Write(instance, At(name));
        return At(name);
    }

    protected string Script(string name, string body)
    {
        var path = Put(name, $"#!/bin/sh\n{body}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        return path;
    }
}
