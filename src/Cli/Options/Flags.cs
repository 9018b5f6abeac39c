using System.CommandLine;
using System.CommandLine.Parsing;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>Makes options whose complaints say what was expected.</summary>
internal static class Flags
{
    public static Option<T> Add<T>(this Command command, Option<T> option)
    {
        command.Options.Add(option);
        return option;
    }

    public static Argument<T> Positional<T>(this Command command, string name, string help)
    {
        var argument = new Argument<T>(name)
        {
            Description = help,
            Arity = typeof(T).IsArray ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
        };
        argument.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is
                { } stray
            )
            {
                result.AddError($"{Wording.Quote(stray.Value)} is not an option here.");
            }
        });
        command.Arguments.Add(argument);
        return argument;
    }

    public static Option<bool> Switch(this Command command, string name, string help, params string[] aliases) =>
        Add(command, new Option<bool>(name, aliases) { Description = help, Arity = ArgumentArity.Zero });

    public static Option<string?> Text(
        this Command command,
        string name,
        string value,
        string help,
        params string[] aliases
    ) => Add(command, new Option<string?>(name, aliases) { Description = help, HelpName = value });

    /// <summary>An option that may be repeated.</summary>
    public static Option<string[]> Texts(this Command command, string name, string value, string help) =>
        Add(command, new Option<string[]>(name) { Description = help, HelpName = value });

    public static Option<int?> Whole(
        this Command command,
        string name,
        string help,
        int least = 1,
        int most = int.MaxValue
    ) =>
        Parsed(
            command,
            name,
            "N",
            help,
            least == int.MinValue ? "a whole number"
                : most == int.MaxValue ? $"a whole number of at least {least}"
                : $"a whole number from {least} to {most}",
            text =>
                int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
                && value >= least
                && value <= most
                    ? value
                    : (int?)null
        );

    public static Option<double?> Number(
        this Command command,
        string name,
        string value,
        string help,
        double below = double.PositiveInfinity
    ) =>
        Parsed(
            command,
            name,
            value,
            help,
            double.IsFinite(below)
                ? Invariant($"a number from 0 to below {below}")
                : "a number of at least 0, with a decimal point",
            text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && number >= 0
                && number < below
                    ? number
                    : (double?)null
        );

    public static Option<T?> Choice<T>(this Command command, string name, string help)
        where T : struct, Enum =>
        Parsed(
            command,
            name,
            string.Join('|', Enum.GetValues<T>().Select(Spelling.Of)),
            help,
            string.Join(" or ", Enum.GetValues<T>().Select(Spelling.Of)),
            Spelling.Parse<T>
        );

    /// <summary>Splits KEY=VALUE at the first equals sign.</summary>
    public static (string Key, string Value) Pair(string option, string text, string form) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, { Length: > 0 } value]
            ? (key, value)
            : throw new InputException($"{option} needs {form}, but got {Wording.Quote(text)}");

    private static Option<T?> Parsed<T>(
        Command command,
        string name,
        string value,
        string help,
        string expected,
        Func<string, T?> parse
    )
        where T : struct
    {
        T? Parse(ArgumentResult result)
        {
            var parsed = parse(result.Tokens[0].Value);
            if (parsed is null)
            {
                result.AddError($"{name} needs {expected}, but got {Wording.Quote(result.Tokens[0].Value)}.");
            }

            return parsed;
        }

        return Add(
            command,
            new Option<T?>(name)
            {
                Description = help,
                HelpName = value,
                Arity = ArgumentArity.ExactlyOne,
                CustomParser = Parse,
            }
        );
    }
}
