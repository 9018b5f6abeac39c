using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Commands;

internal sealed class DistancesCommand : Command
{
    public DistancesCommand(Terminal terminal)
        : base("distances", "Writes the distance or travel time from each customer to each site and competitor.")
    {
        var source = this.Positional<string>("INSTANCE", InputOptions.Help);
        var target = this.Text("--output", "TABLE", "A .csv or .xlsx file.", "-o");
        target.Required = true;
        var input = new InputOptions(this, terminal);
        var json = this.Switch("--json", "Prints the file written as JSON.");
        SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(source);
            var output = parsed.GetValue(target) ?? "";
            FileFaults.Extension(output, PairTable.Extensions);
            AtomicFile.CheckWritable(output);
            var instance = input.Read(parsed, path);
            OutputOptions.RefuseOverwriting(output, input.Sources(path));
            PairTable.Write(instance, output);

            var pairs = (long)instance.Customers.Length * (instance.Sites.Length + instance.Competitors.Length);
            var unit = instance.Distances.Unit ?? "the market's own unit";
            terminal.Wrote(parsed.GetValue(json), [output], $"{output}: {Wording.Count(pairs, "pair")}, in {unit}");
        });
    }
}
