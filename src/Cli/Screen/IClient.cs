using Cohilp.Cli.Options;
using Cohilp.Model;

namespace Cohilp.Cli.Screen;

/// <summary>Where a command stands. There is no progress before a solver has any.</summary>
internal sealed record Status(string Title, double Seconds, SolveProgress? Progress);

/// <summary>A program that runs a command in place of a person, and that has markets and heuristics of its own.</summary>
internal interface IClient
{
    CancellationToken Cancellation { get; }

    /// <summary>They take part in a comparison or a study.</summary>
    IEnumerable<ISolver> Heuristics { get; }

    /// <summary>The loaded market that an argument names, or null where it is a path.</summary>
    LoadedMarket? Market(string argument);

    void Show(Status status);

    void Warn(string warning);

    /// <summary>Takes any other line for standard error.</summary>
    void Log(string line);

    /// <summary>Takes a way to write the command's answer to a file later.</summary>
    void Keep(Action<string> write);
}
