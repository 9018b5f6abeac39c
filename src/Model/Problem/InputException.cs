namespace Cohilp.Model;

/// <summary>
/// Input that cannot be used. The message names the place and the cause, and is fit to show to a user.
/// </summary>
public class InputException : Exception
{
    /// <summary>Creates the exception from a message that names the place and the cause.</summary>
    public InputException(string message)
        : base(message) { }
}
