using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Formats;

/// <summary>Changes an instance by the keys of <c>--set</c> and <c>sweep --vary</c>.</summary>
public static class InstanceSettings
{
    /// <summary>A copy of an instance with some settings changed.</summary>
    /// <param name="instance">What to change.</param>
    /// <param name="settings">Keys and values, such as <c>levels.express.fixedCost</c> and <c>12.5</c>.</param>
    /// <param name="warn">Told of a change that some sites or customers override.</param>
    /// <exception cref="InputException">A key is unknown, or a value breaks a rule.</exception>
    public static Instance Apply(
        Instance instance,
        IReadOnlyDictionary<string, string> settings,
        Action<string>? warn = null
    ) =>
        InstanceParameters.Apply(
            instance,
            [.. settings.Select(pair => Setting.FromCommandLine(pair.Key, pair.Value, "setting"))],
            warn
        );
}
