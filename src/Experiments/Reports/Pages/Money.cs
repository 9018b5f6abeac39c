using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>Amounts as a board reads them: three digits, and the currency. The result's files keep every digit.</summary>
public sealed class Money(string? currency)
{
    private const int Digits = 3;
    private const double LargestNamed = 1e15;

    private static readonly (double Unit, string Letter)[] Units = [(1e12, "T"), (1e9, "B"), (1e6, "M")];

    public string Of(double amount)
    {
        // A code such as BRL stands apart, and a sign such as R$ does not.
        var space = currency is [.., var last] && char.IsLetter(last) ? "\u00A0" : "";
        return $"{(amount < 0 ? "-" : "")}{currency}{space}{Rounded(Math.Abs(amount))}";
    }

    internal string Change(double amount) => (amount > 0 ? "+" : "") + Of(amount);

    private static string Rounded(double amount)
    {
        if (amount < 1000)
        {
            return Wording.Amount(amount);
        }

        var step = Math.Pow(10, Math.Floor(Math.Log10(amount)) + 1 - Digits);
        var rounded = Math.Round(amount / step) * step;
        var (unit, letter) = Array.Find(Units, named => rounded >= named.Unit);
        return rounded >= LargestNamed ? Invariant($"{rounded:0.##e0}")
            : letter is null ? Invariant($"{rounded:N0}")
            : Invariant($"{rounded / unit:0.##}{letter}");
    }
}
