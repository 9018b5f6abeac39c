using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>
/// An entry of one of an instance's lists, with the checks on single values that name it when they fail.
/// </summary>
internal sealed record DataPlace(string List, int? Index = null, string? Id = null)
{
    public InstanceException Fault(string? key, string cause) => new(List, Index, Id, key, cause);

    /// <summary>The fault of naming something that does not exist, with the nearest name that does.</summary>
    public InstanceException Unknown(string? key, string kind, string name, ICollection<string> known) =>
        Fault(
            key,
            $"there is no {kind} {Wording.Quote(name)}"
                + (known.Count == 0 ? "" : $"; did you mean {Wording.Quote(Wording.Nearest(name, known))}?")
        );

    /// <summary>Checks that an entry has a name that none before it has, and adds that to theirs.</summary>
    public void OwnName(string kind, string? name, HashSet<string> taken)
    {
        if (string.IsNullOrWhiteSpace(name) || !taken.Add(name))
        {
            throw Fault("name", $"each {kind} needs a name of its own, but this is {Wording.Quote(name ?? "")}");
        }
    }

    public void Finite(string? key, double value)
    {
        if (!(Math.Abs(value) <= Limits.Magnitude))
        {
            throw Fault(key, Invariant($"must be a finite number no larger than 1e30, but is {value}"));
        }
    }

    public void Amount(string? key, double value)
    {
        Finite(key, value);
        if (value < 0)
        {
            throw Fault(key, Invariant($"must not be negative, but is {value}"));
        }
    }

    public void Positive(string key, double value)
    {
        Finite(key, value);
        if (value < 1 / Limits.Magnitude)
        {
            throw Fault(key, Invariant($"must be positive, but is {value}"));
        }
    }

    public void StoreCount(string key, int? count)
    {
        if (count < 1)
        {
            throw Fault(key, Invariant($"must be a whole number from 1, or \"all\", but is {count}"));
        }
    }

    public void PerLevel(string key, ImmutableArray<double> values, Instance instance)
    {
        var count = values.IsDefault ? 0 : values.Length;
        if (count != instance.Levels.Length)
        {
            throw Fault(
                key,
                $"has {Wording.Count(count, "value")}, but needs one for each level, "
                    + $"and there are {instance.Levels.Length}"
            );
        }

        for (var h = 0; h < count; h++)
        {
            if (values[h] is not (>= 0 and <= Limits.Magnitude))
            {
                Amount($"{key}[{h}]", values[h]);
            }
        }
    }

    public void LevelNumber(string key, int level, Instance instance)
    {
        if (level < 1 || level > instance.Levels.Length)
        {
            throw Fault(key, $"level {level} is out of range; levels count from 1 to {instance.Levels.Length}");
        }
    }

    public void NotFalling(string key, double below, double value)
    {
        if (value < below)
        {
            throw Fault(
                key,
                Invariant($"limits must not fall with level, but this is {value} and a lower level has {below}")
            );
        }
    }
}
