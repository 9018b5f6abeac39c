using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>
/// A broken rule with its place in parts, so that a table reader can name the row and column it came from.
/// </summary>
public sealed class InstanceException(string list, int? index, string? id, string? key, string cause)
    : InputException(
        list
            + (index is null ? "" : $"[{index}]")
            + (key is null ? "" : $".{key}")
            + (id is null ? "" : $" (id {Wording.Quote(id)})")
            + $": {cause}"
    )
{
    public string List => list;

    public int? Index => index;

    public string? Key => key;

    public string Cause => cause;
}
