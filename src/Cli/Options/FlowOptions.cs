using System.CommandLine;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Cli.Options;

/// <summary>The options that write who spends how much at which store.</summary>
internal sealed class FlowOptions(Command command)
{
    private readonly Option<string?> _path = command.Text(
        "--flows",
        "FILE",
        "Also writes who spends how much at which store, today and under the plan, as .csv, .xlsx or .geojson."
    );

    private readonly Option<double?> _leastShare = command.Number(
        "--least-flow",
        "SHARE",
        Invariant($"--flows adds up smaller shares of a customer's demand. [default: {FlowFile.UsualLeastShare}]"),
        below: 1
    );

    /// <summary>Fails now if the file could not be written after the solve.</summary>
    public void Check(ParseResult parsed, OutputOptions output, string[] inputs)
    {
        if (parsed.GetValue(_path) is { } path)
        {
            FileFaults.Extension(path, FlowFile.Extensions);
            output.CheckBeside(parsed, path, inputs);
        }
    }

    public void Write(ParseResult parsed, Instance instance, SolveResult result)
    {
        if (parsed.GetValue(_path) is { } path && result.Best is { } plan)
        {
            FlowFile.Write(
                new PlanDetails(instance, plan),
                path,
                parsed.GetValue(_leastShare) ?? FlowFile.UsualLeastShare
            );
        }
    }
}
