using Cohilp.Formats.Tables;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Messages;

/// <summary>A key and a value from a settings table or the command line, which can say where it came from.</summary>
public sealed record Setting(string Key, string Value, Func<string, InputException> Fault, Func<double> Number)
{
    public static Setting FromCommandLine(string key, string value, string option = "--set")
    {
        InputException Fault(string cause) => new($"{option} {Wording.Printable(key)}: {cause}");
        return new Setting(key, value, Fault, () =>
            double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw Fault($"{Wording.Quote(value)} is not a number with a decimal point")
        );
    }

    /// <summary>Whether it may name only what lies in the market itself.</summary>
    internal bool IsConfined { get; init; }

    /// <summary>Whether it lifts a limit.</summary>
    internal bool IsNone => Spelling.Key(Value) == "none";

    internal int Whole()
    {
        var value = Number();
        return value == (int)value ? (int)value : throw Fault($"{Wording.Quote(Value)} is not a whole number");
    }

    internal T OneOf<T>()
        where T : struct, Enum => Spelling.Parse<T>(Value) ?? throw Fault(Spelling.Expected<T>(Value));

    internal bool IsYes() => YesOrNo.Of(Value) ?? throw Fault($"{Wording.Quote(Value)} is neither yes nor no");

    /// <summary>The parts of a value that lists several between semicolons.</summary>
    internal string[] Items() =>
        Value.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
