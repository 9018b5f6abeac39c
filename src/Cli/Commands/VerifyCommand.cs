using System.CommandLine;
using System.Diagnostics;
using Cohilp.Checker;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Experiments.Comparing;
using Cohilp.Experiments.Tables;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Commands;

internal sealed class VerifyCommand : Command
{
    public VerifyCommand(Terminal terminal)
        : base(
            "verify",
            "Checks a certificate: works out its plan's profit and a bound on every plan, without any solver."
        )
    {
        var instancePath = this.Positional<string>("INSTANCE", InputOptions.Help);
        var path = this.Positional<string>("FILE", "A certificate from solve --certificate.");
        var gap = this.Number(
            "--gap",
            "FRACTION",
            "The relative gap within which a plan is optimal. [default: 1e-6]",
            below: 1
        );
        var json = this.Switch("--json", "Prints one JSON document and nothing else.");
        var input = new InputOptions(this, terminal);
        SetAction(parsed =>
        {
            var instance = input.Read(parsed, parsed.GetRequiredValue(instancePath));
            var clock = Stopwatch.StartNew();
            Verification found;
            using (var line = terminal.BeginSolving())
            {
                line.Begin("verify");
                found = CertificateFile.Verify(instance, parsed.GetRequiredValue(path), terminal.Cancellation);
            }

            var wanted = parsed.GetValue(gap) ?? new SolveOptions().Gap;
            var status = VerificationJson.StatusOf(found, wanted);
            if (parsed.GetValue(json))
            {
                terminal.Output.Write(VerificationJson.Of(instance, found, wanted, clock.Elapsed.TotalSeconds));
            }
            else
            {
                terminal.Say(
                    $"{instance.Name}: {Spelling.Of(status)} (verified, {TextTable.Seconds(clock.Elapsed.TotalSeconds)} s)"
                );
                terminal.Say(Verdict(found));
            }

            return (int)(found.Plan is null ? ExitCode.NoPlan : ExitCode.Plan);
        });
    }

    private static string Verdict(Verification found) =>
        found switch
        {
            { IsInfeasible: true } => "No plan is allowed.",
            { Plan: { } plan, Profit: { } profit } =>
                $"The plan has {Wording.Count(plan.Facilities.Length, "store")}, keeps every rule, and earns at least "
                    + $"{Wording.Amount(profit)}. No plan earns more than {Wording.Amount(found.Bound)}, a gap of {TextTable.Gap(found.Gap)}.",
            _ => $"The certificate has no plan. No plan earns more than {Wording.Amount(found.Bound)}.",
        };
}
