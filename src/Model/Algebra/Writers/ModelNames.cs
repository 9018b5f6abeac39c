namespace Cohilp.Model.Algebra.Writers;

/// <summary>
/// Names that every model file accepts: ASCII letters, digits and underscores, short, and unique whatever the case.
/// Each has an underscore, which no keyword of LP files or GAMS has.
/// </summary>
public sealed class ModelNames
{
    private const int Longest = 48;
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] _variables;

    public ModelNames(AlgebraicModel model) =>
        _variables = [.. model.Variables.Select(variable => Claim(variable.Name))];

    public string this[Variable variable] => _variables[variable.Index];

    /// <summary>Text made harmless for a one-line comment.</summary>
    internal static string Comment(string text) =>
        string.Concat(text.Take(120).Select(c => char.IsAsciiLetterOrDigit(c) || " _-.,:=()[]/".Contains(c) ? c : '?'));

    public string Claim(string wanted)
    {
        Span<char> letters = stackalloc char[Math.Min(wanted.Length, Longest)];
        for (var n = 0; n < letters.Length; n++)
        {
            letters[n] = char.IsAsciiLetterOrDigit(wanted[n]) ? wanted[n] : '_';
        }

        var stem = letters.Trim('_').ToString();

        // A leading e, inf or nan could be read as part of a number.
        var safe =
            stem is [var first, ..]
            && char.IsAsciiLetter(first)
            && first is not ('e' or 'E')
            && stem.Contains('_')
            && !stem.StartsWith("inf", StringComparison.OrdinalIgnoreCase)
            && !stem.StartsWith("nan", StringComparison.OrdinalIgnoreCase);
        var name = stem = safe ? stem : $"c_{stem}";
        for (var copy = _taken.Count; !_taken.Add(name); copy++)
        {
            name = $"{stem}_n{copy}";
        }

        return name;
    }
}
