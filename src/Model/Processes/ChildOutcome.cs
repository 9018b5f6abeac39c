using Cohilp.Model.Support;

namespace Cohilp.Model.Processes;

/// <summary>How another program ended. The exit code is null if it had to be killed.</summary>
public sealed record ChildOutcome(int? ExitCode, string Output, string Errors)
{
    private const int LongestWords = 300;

    /// <summary>From its start to its own end, whatever it left running.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>The processes that outlived it, and were killed.</summary>
    public int StraysKilled { get; init; }

    /// <summary>Whether a process that it started is known to be running still.</summary>
    public bool StraysRemain { get; init; }

    /// <summary>The end of what it said, fit for one line of a message.</summary>
    public string LastWords
    {
        get
        {
            var text = Wording.Printable((string.IsNullOrWhiteSpace(Errors) ? Output : Errors).Trim());
            return text.Length > LongestWords ? "..." + text[^LongestWords..] : text;
        }
    }
}
