using System.CommandLine;
using Cohilp.Model;

namespace Cohilp.Cli.Options;

/// <summary>The options of <c>solve</c> that ask for more than the best plan.</summary>
internal sealed class InquiryOptions(Command command)
{
    private const int UsualOthers = 5;

    private readonly Option<int?> _plans = command.Whole(
        "--plans",
        "Gives the best so many plans.",
        most: Inquiry.MostPlans
    );

    private readonly Option<int?> _differBy = command.Whole(
        "--differ-by",
        "With --plans: each plan has so many stores at sites that a better plan does not use."
    );

    private readonly Option<double?> _apart = command.Number(
        "--apart",
        "DISTANCE",
        "With --plans: those stores are at least this far from the better plan's new ones, in km for degrees."
    );

    private readonly Option<bool> _ruleCosts = command.Switch(
        "--rule-costs",
        "Solves again without each rule, to show the profit that is lost to it."
    );

    private readonly Option<bool> _regret = command.Switch(
        "--regret",
        "Solves again without each new store, with each that closes, and with each of the most promising other sites."
    );

    private readonly Option<int?> _others = command.Whole(
        "--regret-sites",
        $"How many other sites --regret tries; it implies --regret. [default: {UsualOthers}]",
        least: 0
    );

    private readonly Option<bool> _futureRegret = command.Switch(
        "--future-regret",
        "Solves again for each future alone, to show what the plan loses there."
    );

    public Inquiry Read(ParseResult parsed)
    {
        var inquiry = new Inquiry
        {
            Plans = parsed.GetValue(_plans),
            DifferBy = parsed.GetValue(_differBy),
            Apart = parsed.GetValue(_apart),
            RuleCosts = parsed.GetValue(_ruleCosts),
            FutureRegret = parsed.GetValue(_futureRegret),
            Regret = parsed.GetValue(_others) ?? (parsed.GetValue(_regret) ? UsualOthers : null),
        };
        return inquiry.Plans is null && (inquiry.DifferBy ?? inquiry.Apart) is not null
            ? throw new InputException("--differ-by and --apart need --plans")
            : inquiry;
    }
}
