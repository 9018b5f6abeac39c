using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Experiments;
using Cohilp.Experiments.Generation;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Commands;

internal sealed class GenerateCommand : Command
{
    private readonly Option<Suite?> _suite;
    private readonly Option<string?> _problem;
    private readonly Option<int?> _customers;
    private readonly Option<int?> _sites;
    private readonly Option<int?> _competitors;
    private readonly Option<int?> _levels;
    private readonly Option<MarketLayout?> _layout;
    private readonly Option<double?> _side;
    private readonly Option<ChainKind?> _chain;
    private readonly Option<int?> _existing;
    private readonly Option<int?> _maxNew;

    public GenerateCommand(Terminal terminal)
        : base(
            "generate",
            "Invents instances from a seed: a market of any size, or the problems of the thesis's design."
        )
    {
        _customers = this.Whole("--customers", "A market with this many customers. [default: 50]");
        _sites = this.Whole("--sites", "Its candidate sites. [default: each customer's place]");
        _competitors = this.Whole("--competitors", "Its competitors. [default: one for every eight sites]", least: 0);
        _levels = this.Whole("--levels", "Its levels. [default: 2]", most: Limits.Levels);
        _layout = this.Choice<MarketLayout>("--layout", "How its places are spread. [default: uniform]");
        _chain = this.Choice<ChainKind>(
            "--chain",
            "Makes it the market of a chain that has stores, under Huff choice. New stores have fixed sizes, "
                + "or are sized."
        );
        _existing = this.Whole(
            "--existing",
            "The chain's stores today. [default: one for every hundred customers]",
            least: 0
        );
        _maxNew = this.Whole("--max-new", "The most that it may add. [default: one for every ten sites]", least: 0);
        _problem = this.Text(
            "--problem",
            "SIZE.NUMBER",
            "Instead, one problem of the thesis's design, from 20.1 to 100.32."
        );
        _suite = this.Choice<Suite>(
            "--suite",
            "Instead, a folder of JSON files: the thesis's 96 problems, or ten small ones."
        );
        _side = this.Number(
            "--side",
            "LENGTH",
            "Scales the map to a square of this side. [default: 100 for the thesis's problems]"
        );
        var seed = this.Whole("--seed", "The same seed gives the same instances. [default: 1]", int.MinValue);
        var output = this.Text(
            "--output",
            "PATH",
            "A .json or .xlsx file, or a folder. [default: JSON on standard output]",
            "-o"
        );
        var json = this.Switch("--json", "With --output, prints the files written as JSON.");
        SetAction(parsed =>
        {
            var instances = Generate(parsed, parsed.GetValue(seed) ?? 1);
            var path = parsed.GetValue(output);
            var isSuite = parsed.GetValue(_suite) is not null;
            if (path is null)
            {
                terminal.Output.Write(
                    isSuite
                        ? throw new InputException("--suite makes many files, so it needs --output FOLDER")
                        : InstanceFile.ToJson(instances[0])
                );
                return;
            }

            string[] files = isSuite
                ? [.. instances.Select(instance => Path.Combine(path, $"{instance.Name}.json"))]
                : [path];
            foreach (var (instance, file) in instances.Zip(files))
            {
                InstanceFile.Write(instance, file);
            }

            terminal.Wrote(
                parsed.GetValue(json),
                files,
                isSuite ? $"{files.Length} instances to {path}" : $"{path}: {PlanText.Size(instances[0])}"
            );
        });
    }

    private enum Suite
    {
        Thesis,
        Small,
    }

    private enum ChainKind
    {
        Fixed,
        Sized,
    }

    private Instance GenerateChain(ParseResult parsed, int seed)
    {
        if (
            new Option[] { _suite, _problem, _levels, _layout, _side }.FirstOrDefault(option =>
                parsed.GetResult(option) is not null
            ) is
            { } stray
        )
        {
            throw new InputException($"{stray.Name} does not apply with --chain");
        }

        var customers = parsed.GetValue(_customers) ?? 1000;
        var design = new ChainDesign(customers, parsed.GetValue(_sites) ?? Math.Max(1, customers / 10))
        {
            Existing = parsed.GetValue(_existing),
            Competitors = parsed.GetValue(_competitors),
            MaxNew = parsed.GetValue(_maxNew),
            ChoosesSizes = parsed.GetValue(_chain) == ChainKind.Sized,
        };
        return InstanceGenerator.Chain(design, seed);
    }

    private Instance[] Generate(ParseResult parsed, int seed)
    {
        if (parsed.GetValue(_chain) is not null)
        {
            return [GenerateChain(parsed, seed)];
        }

        if ((parsed.GetValue(_existing) ?? parsed.GetValue(_maxNew)) is not null)
        {
            throw new InputException("--existing and --max-new need --chain");
        }
        var isMarket = new Option[] { _customers, _sites, _competitors, _levels, _layout }.Any(option =>
            parsed.GetResult(option) is not null
        );
        var side = parsed.GetValue(_side);
        return (parsed.GetValue(_suite), parsed.GetValue(_problem)?.Split('.'), isMarket) switch
        {
            (Suite.Thesis, null, false) =>
            [
                .. InstanceGenerator.ThesisSuiteOnSide(side ?? InstanceGenerator.ThesisSide, seed),
            ],
            (Suite.Small, null, false) =>
            [
                .. InstanceGenerator
                    .SmallSuite(seed)
                    .Select(small =>
                        MapScale.Apply(small, InstanceGenerator.SmallSide, side ?? InstanceGenerator.SmallSide)
                    ),
            ],
            (null, [var first, var second], false)
                when int.TryParse(first, out var size) && int.TryParse(second, out var number) =>
            [
                InstanceGenerator.ThesisOnSide(size, number, side ?? InstanceGenerator.ThesisSide, seed),
            ],
            (null, not null, false) => throw new InputException("--problem needs a size and a number, such as 50.2"),
            (null, null, _) => [InstanceGenerator.Market(Design(parsed), seed)],
            _ => throw new InputException("choose one of --suite, --problem, and the options of a market"),
        };
    }

    private MarketDesign Design(ParseResult parsed) =>
        new(parsed.GetValue(_customers) ?? parsed.GetValue(_sites) ?? 50)
        {
            Sites = parsed.GetValue(_sites),
            Competitors = parsed.GetValue(_competitors),
            Levels = parsed.GetValue(_levels) ?? 2,
            Layout = parsed.GetValue(_layout) ?? default,
            Side = parsed.GetValue(_side),
        };
}
