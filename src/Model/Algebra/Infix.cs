using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>Ordinary notation, with spaces wherever a line may break.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Infix
{
    public static string Number(double value) =>
        (value + 0.0).ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Write(Expression expression, Func<Variable, string> name) =>
        expression switch
        {
            Variable variable => name(variable),
            Product product => $"{Bracketed(product.Left, name)} * {Bracketed(product.Right, name)}",
            Quotient quotient => $"{Bracketed(quotient.Numerator, name)} / {Bracketed(quotient.Denominator, name)}",
            Power power => $"({Write(power.Radix, name)})^{Number(power.Exponent)}",
            _ => Write(Sum.Of(expression), name),
        };

    private static string Write(Sum sum, Func<Variable, string> name)
    {
        static string Signed(double value, string magnitude) => (value < 0 ? " - " : " + ") + magnitude;
        var text = string.Concat(
            sum.Terms.Select(term =>
                Signed(
                    term.Coefficient,
                    (Math.Abs(term.Coefficient) == 1 ? "" : $"{Number(Math.Abs(term.Coefficient))} * ")
                        + Write(term.Factor, name)
                )
            )
        );
        text += sum.Constant != 0 || text.Length == 0 ? Signed(sum.Constant, Number(Math.Abs(sum.Constant))) : "";
        return (text[1] == '-' ? "-" : "") + text[3..];
    }

    private static string Bracketed(Expression expression, Func<Variable, string> name) =>
        expression is Variable or Sum { Terms: [], Constant: >= 0 }
            ? Write(expression, name)
            : $"({Write(expression, name)})";
}
