namespace Cohilp.Model;

/// <summary>A solver is unavailable, failed, or cannot take an instance. The message says what to do instead.</summary>
public sealed class SolverException : Exception
{
    /// <summary>Creates the exception from a message that is fit to show to a user.</summary>
    public SolverException(string message)
        : base(message) { }
}
