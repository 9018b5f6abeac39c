using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Screen;

/// <summary>A result as a person reads it.</summary>
internal static class ResultView
{
    private const int MostRows = 40;

    public static void Show(Terminal terminal, Instance instance, SolveResult result, ForecastRange? range = null)
    {
        terminal.Say(
            $"{instance.Name}: {Spelling.Of(result.Status)} ({result.Solver}, {TextTable.Seconds(result.Seconds)} s)"
        );
        terminal.Say(PlanText.Verdict(instance, result));
        if (PlanText.HowToNarrow(instance, result) is { } advice)
        {
            terminal.Say(advice);
        }

        if (result.Note is { } note)
        {
            terminal.Say(note);
        }

        if (PlanText.BrokenRules(result) is { } broken)
        {
            terminal.Say(broken);
        }

        if (result.Best is { } plan)
        {
            ShowPlan(terminal, instance, result, plan, range);
        }

        foreach (var table in new AnswerTables(instance, result).All())
        {
            terminal.Say();
            terminal.Output.Write($"{table.Title}:");
            terminal.Show(table);
        }
    }

    private static void ShowPlan(
        Terminal terminal,
        Instance instance,
        SolveResult result,
        Evaluation plan,
        ForecastRange? range
    )
    {
        terminal.Say(
            $"{(instance.Horizon is null ? "Profit" : "Net present value")} {Wording.Amount(plan.Profit)} = {(plan.Margin < 1 ? $"{TextTable.Share(plan.Margin)} of " : "")}revenue {Wording.Amount(plan.Revenue)} - fixed "
                + $"{Wording.Amount(plan.FixedCost)}"
                + $" - attractiveness {Wording.Amount(plan.AttractivenessCost)}"
                + (plan.ClosingCost > 0 ? $" - closing {Wording.Amount(plan.ClosingCost)}" : "")
                + (plan.InvestmentCost > 0 ? $" - investment {Wording.Amount(plan.InvestmentCost)}" : "")
                + $". Market share {TextTable.Share(plan.MarketShare)}."
        );
        if (OutlookText.Basis(instance, plan) is { } basis)
        {
            terminal.Say(basis);
        }

        terminal.Say(instance.DescribeChoice());
        if (plan.Facilities.IsEmpty && plan.Closed.IsEmpty)
        {
            terminal.Say("The plan opens nothing.");
            return;
        }

        var details = new PlanDetails(instance, plan);
        if (PlanText.Gain(details, result) is { } gain)
        {
            terminal.Say(gain);
        }

        if (PlanText.Investment(details) is { } investment)
        {
            terminal.Say($"The new stores take {investment}.");
        }

        if (PlanText.Reply(plan) is { } reply)
        {
            terminal.Say(reply);
        }

        if (details.Sources.Any(sources => sources is not null))
        {
            terminal.Say(ForecastRange.Explain(range));
        }

        var tables = new StoreTables(details) { Range = range };
        TextTable?[] all =
        [
            tables.TodayBesidePlan(),
            tables.NewStores(),
            tables.ChangedStores(),
            tables.ExistingStores(),
            tables.BesideIgnoringReply(result.IgnoringReply),
            tables.HitByReply(),
            .. OutlookText.Tables(details.Outlook, Wording.Amount, id => id),
        ];
        foreach (var table in all.OfType<TextTable>().Where(table => table.Rows.Length > 0))
        {
            if (details.Baseline is not null || plan.Reply is not null || details.Outlook is not null)
            {
                terminal.Say();
                terminal.Output.Write($"{table.Title}:");
            }

            var more = table.Rows.Length - MostRows;
            terminal.Show(
                more <= 0
                    ? table
                    : table with
                    {
                        Rows = table.Rows[..MostRows],
                        Notes = [$"And {more} more; --output and --json give them all."],
                    }
            );
        }
    }

    /// <summary>
    /// Call once the answer is delivered: a plan is better than none, but a script must learn of the fault.
    /// </summary>
    public static void RefuseIfOutOfMemory(IEnumerable<SolveResult> results)
    {
        if (results.FirstOrDefault(result => result.RanOutOfMemory) is { } cut)
        {
            throw new SolverException(
                $"there is not enough memory for {cut.Solver} on {cut.Instance}; its result is the best plan so far"
            );
        }
    }

    public static ExitCode ExitCodeOf(IEnumerable<SolveResult> results) =>
        results.All(result => result.Best is not null) ? ExitCode.Plan : ExitCode.NoPlan;
}
