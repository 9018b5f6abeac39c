using Cohilp.Model;

namespace Cohilp.Experiments.Comparing;

/// <summary>A heuristic that runs in another process. Whatever goes wrong with it is a failed run, and no fault of ours.</summary>
public interface IOutsideSolver : ISolver
{
    /// <summary>What a study stores of how it is run.</summary>
    string Settings { get; }

    /// <summary>A hash of its code as that is now, or null where none can be found.</summary>
    string? CodeHash();

    bool HasParameter(string parameter);

    /// <summary>The same heuristic under another name, with values for some of its parameters.</summary>
    IOutsideSolver Varied(string name, (string Key, string Value)[] values);
}
