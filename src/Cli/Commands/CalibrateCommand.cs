using System.CommandLine;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Experiments;
using Cohilp.Experiments.Calibrating;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;
using Cohilp.Reports;

namespace Cohilp.Cli.Commands;

internal sealed class CalibrateCommand : Command
{
    private const int MostStoresShown = 20;

    private readonly Terminal _terminal;
    private readonly Argument<string> _instance;
    private readonly Argument<string> _observed;
    private readonly Option<string?> _fit;
    private readonly Option<string?> _attributes;
    private readonly Option<CalibrationMethod?> _method;
    private readonly Option<double?> _zeroCorrection;
    private readonly Option<ObservedStores?> _stores;
    private readonly Option<double?> _scale;
    private readonly Option<string?> _by;
    private readonly Option<bool> _anchor;
    private readonly Option<int?> _futures;
    private readonly Option<int?> _seed;
    private readonly Option<int?> _threads;
    private readonly OutputOptions _output;
    private readonly InputOptions _input;

    public CalibrateCommand(Terminal terminal)
        : base("calibrate", "Fits the decay and the worth of size to customers' visits, or to stores' sales.")
    {
        _terminal = terminal;
        _instance = this.Positional<string>("INSTANCE", InputOptions.Help);
        _observed = this.Positional<string>(
            "OBSERVED",
            "A table of customer, store and visits, or of store and revenue."
        );
        _fit = this.Text(
            "--fit",
            "KEY,KEY",
            "Also decay.offset, choice.outside and attributeWeights.COLUMN, or none. [default: decay.exponent,choice.attractivenessExponent]"
        );
        _attributes = this.Text(
            "--attributes",
            "TABLE",
            "A table of store and further columns, of numbers or of text. Each gets a weight."
        );
        _by = this.Text("--by", "COLUMN", "Lets the attributes' weights differ by this column of the customers.");
        _anchor = this.Switch(
            "--anchor",
            "Makes each store earn exactly its sales, and gives new stores our usual appeal."
        );
        _method = this.Choice<CalibrationMethod>("--method", "[default: likelihood for visits, and revenue for sales]");
        _zeroCorrection = this.Number("--zero-correction", "X", "log-centred: added to the visits of every pair.");
        _stores = this.Choice<ObservedStores>(
            "--stores",
            "The stores whose visits could be seen. [default: ours where no competitor has a visit]"
        );
        _scale = this.Number(
            "--sales-scale",
            "FACTOR",
            "The sales that one unit of demand makes. [default: 1, unless the sales say otherwise]"
        );
        _futures = this.Whole(
            "--futures",
            "Gives the market so many futures, drawn from the error of the fit.",
            most: Limits.Futures
        );
        _seed = this.Whole("--seed", "It decides those draws. [default: 1]", least: 0);
        _threads = this.Whole("--threads", "[default: all cores]");
        _output = new OutputOptions(this, terminal, ".json", ".xlsx", "/");
        _input = new InputOptions(this, terminal) { OtherTables = ["observed", "attributes"] };
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        var reading = _input.Open(parsed, parsed.GetRequiredValue(_instance), more: ColumnsToRead(parsed, options));
        var warnings = new List<string>();
        Action<string> warn = (Action<string>)warnings.Add + _terminal.Warn;
        var observed = ObservationFile.Read(
            parsed.GetRequiredValue(_observed),
            reading.Instance,
            InputOptions.Settings(parsed),
            warn
        );
        var attributes = parsed.GetValue(_attributes) is { } table
            ? ObservationFile.ReadAttributes(table, reading.Instance, InputOptions.Settings(parsed), warn)
            : null;
        string[] summary = [.. observed.Summary, .. attributes?.Summary ?? []];
        Array.ForEach(summary, line => _terminal.Complain($"read: {line}"));
        _output.Check(
            parsed,
            _input.Sources(
                parsed.GetRequiredValue(_instance),
                parsed.GetRequiredValue(_observed),
                parsed.GetValue(_attributes) ?? ""
            )
        );

        var fit = Calibration.Fit(
            reading.Instance,
            observed,
            options with
            {
                Attributes = attributes,
                Traits = reading.Labels.Traits,
            },
            _terminal.Cancellation
        );
        foreach (
            var warning in fit.Obstacle is { } obstacle && _output.OutputPath(parsed) is null
                ? fit.Warnings.Add($"The estimates make no market: {obstacle}.")
                : fit.Warnings
        )
        {
            _terminal.Warn(warning);
        }

        _output.Deliver(
            parsed,
            fit.ToJson,
            () => Show(parsed, fit),
            path =>
                reading
                    .Fitted(
                        fit.Fitted ?? throw new InputException($"{path} is not written: {fit.Obstacle}"),
                        fit.FittedKeys,
                        fit.BackTest?.Range
                    )
                    .Write(path),
            path => HtmlReport.WriteCalibration(fit, path, reading.With(summary, warnings))
        );
    }

    // A column is read only once something names it.
    private Dictionary<string, string> ColumnsToRead(ParseResult parsed, CalibrationOptions options)
    {
        var hasTables = InstanceFile.HoldsTables(_input.PathOf(parsed.GetRequiredValue(_instance)));
        var settings = new Dictionary<string, string>();
        if (hasTables && options.Keys.Select(WeightSettings.NameIn).OfType<string>().ToArray() is [_, ..] names)
        {
            settings[WeightSettings.ColumnsKey] = string.Join(';', names);
        }

        if (parsed.GetValue(_by) is { } column)
        {
            settings["customers.trait"] = hasTables
                ? column
                : throw new InputException(
                    "--by names a column of the customers, so the market must be tables; cohilp convert writes them"
                );
        }

        return settings;
    }

    private static TextTable Shortened(TextTable stores) =>
        stores.Rows.Length - MostStoresShown is > 0 and var more
            ? stores with
            {
                Rows = stores.Rows[..MostStoresShown],
                Notes = [$"And {more} that are predicted better; --json and --report give them all."],
            }
            : stores;

    private CalibrationOptions ReadOptions(ParseResult parsed)
    {
        var usual = new CalibrationOptions();
        return usual with
        {
            Keys = parsed.GetValue(_fit) switch
            {
                null => usual.Keys,
                "none" => [],
                var keys => [.. keys.Split(',', StringSplitOptions.TrimEntries)],
            },
            Method = parsed.GetValue(_method),
            Stores = parsed.GetValue(_stores),
            ZeroCorrection = parsed.GetValue(_zeroCorrection) ?? 0,
            SalesScale = parsed.GetValue(_scale),
            Anchor = parsed.GetValue(_anchor),
            Futures = parsed.GetValue(_futures) ?? 0,
            Seed = parsed.GetValue(_seed) ?? usual.Seed,
            Threads = parsed.GetValue(_threads) ?? usual.Threads,
        };
    }

    private void Show(ParseResult parsed, Calibration fit)
    {
        _terminal.Say($"{fit.Instance.Name}: fitted by the method {Spelling.Of(fit.Method)}");
        _terminal.Say(CalibrationText.Verdict(fit));
        _terminal.Say(CalibrationText.Choice(fit));
        if (!fit.Parameters.IsEmpty)
        {
            _terminal.Show(CalibrationText.Estimates(fit));
        }

        _terminal.Show(Shortened(CalibrationText.Stores(fit)));
        if (fit.BackTest is { } test)
        {
            _terminal.Show(Shortened(CalibrationText.BackTest(test)));
        }

        _terminal.Say();
        CalibrationText.Trust(fit).ToList().ForEach(line => _terminal.Say(line));
        if (CalibrationText.DecaySweep(fit) is { } values)
        {
            var written = _output.OutputPath(parsed);
            _terminal.Say();
            _terminal.Say(
                "To see which sites hold across the decay's "
                    + $"interval{(written is null ? ", add --output fitted.json, and then run" : "")}:"
            );
            _terminal.Say($"  cohilp sweep {Wording.Word(written ?? "fitted.json")} --vary {values}");
        }
    }
}
