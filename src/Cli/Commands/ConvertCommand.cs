using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    public ConvertCommand(Terminal terminal)
        : base("convert", "Converts an instance between JSON, workbook and table folder, without loss.")
    {
        var source = this.Positional<string>("IN", InputOptions.Help);
        var target = this.Positional<string>("OUT", "A .json or .xlsx file, or a new folder for CSV tables.");
        var from = this.Choice<Benchmark>("--from", "Reads IN in that benchmark's format.");
        var alpha = this.Number("--alpha", "FACTOR", "hm14: multiplies the competitor's costs. [default: 1]");
        var input = new InputOptions(this, terminal);
        var json = this.Switch("--json", "Prints the file written as JSON.");
        SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(source);
            var output = parsed.GetRequiredValue(target);
            if (parsed.GetValue(alpha) is not null && parsed.GetValue(from) != Benchmark.Hm14)
            {
                throw new InputException("--alpha needs --from hm14");
            }

            var instance = parsed.GetValue(from) switch
            {
                Benchmark.Cflplcr => input.Change(parsed, InstanceFile.ReadCflplcr(path)),
                Benchmark.Cflpjlcr => input.Change(parsed, InstanceFile.ReadCflpjlcr(path)),
                Benchmark.Covering => input.Change(parsed, InstanceFile.ReadCovering(path)),
                Benchmark.Hm14 => input.Change(parsed, InstanceFile.ReadHm14(path, parsed.GetValue(alpha) ?? 1)),
                Benchmark.Leader => input.Change(parsed, InstanceFile.ReadLeader(path)),
                _ => input.Read(parsed, path),
            };
            if (
                parsed.GetValue(from) == Benchmark.Covering
                && (instance.Choice.MaxDistance is null || instance.MaxNew is null)
            )
            {
                throw new InputException(
                    $"{path}: a covering file gives neither the radius nor the number of stores. "
                        + "Add --set choice.maxDistance=RADIUS and --set maxNew=COUNT"
                );
            }

            if (input.Readings.Any(reading => !reading.Shapes.IsEmpty))
            {
                terminal.Warn(
                    $"{output} gets no polygons or background. They serve only the map, and each place is its centre."
                );
            }

            OutputOptions.RefuseOverwriting(output, input.Sources(path));
            (input.Readings.SingleOrDefault() ?? new InstanceReading(instance, new Account(null))).Write(output);
            terminal.Wrote(parsed.GetValue(json), [output], $"{output}: {PlanText.Size(instance)}");
        });
    }

    private enum Benchmark
    {
        Cflplcr,
        Cflpjlcr,
        Covering,
        Hm14,
        Leader,
    }
}
