using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Commands;

internal sealed class ExportCommand : Command
{
    public ExportCommand(Terminal terminal)
        : base("export", "Writes the algebraic model for another solver.")
    {
        var source = this.Positional<string>("INSTANCE", InputOptions.Help);
        var target = this.Positional<string>(
            "OUT",
            "A .lp file for SCIP or Gurobi, .gms for GAMS, or .nl for AMPL's solvers."
        );
        var kind = this.Choice<FormulationKind>(
            "--formulation",
            "The exact convex reformulation, or the thesis's equations. [default: convex]"
        );
        var input = new InputOptions(this, terminal);
        var json = this.Switch("--json", "Prints the file written as JSON.");
        SetAction(parsed =>
        {
            var output = parsed.GetRequiredValue(target);
            ModelFile.Extension(output);
            var formulation = new Formulation(
                input.Read(parsed, parsed.GetRequiredValue(source)),
                parsed.GetValue(kind) ?? default
            );
            if (!formulation.IsWellScaled)
            {
                terminal.Warn(
                    "the model's coefficients span many orders of magnitude, so a general solver's bound may be wrong."
                );
            }

            ModelFile.Write(formulation, output);
            terminal.Wrote(
                parsed.GetValue(json),
                [output],
                $"{output}: {Wording.Count(formulation.Model.Variables.Count, "variable")} and "
                    + $"{Wording.Count(formulation.Model.Constraints.Count, "constraint")}"
            );
        });
    }
}
