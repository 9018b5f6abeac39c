using Cohilp.Experiments;
using Cohilp.Experiments.Calibrating;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Markets;

/// <summary>A market fitted to the sales or visits that the page has given it. It is fitted anew at each reading, so it follows the files.</summary>
/// <param name="File">The name of the observations' file.</param>
/// <param name="Reading">The fitted market; null if there is none.</param>
internal sealed record MarketFit(string File, InstanceReading? Reading)
{
    private const string OnlyAnchored = "The sales do not settle the exponents, so those stay as they were.";

    public bool IsUsed => Reading is not null;

    public string[] Sentences { get; private init; } = [];

    public string[] Doubts { get; private init; } = [];

    public TextTable[] Tables { get; private init; } = [];

    /// <summary>Sales are anchored. Observations that are at fault leave the market as it is, and the doubts say why.</summary>
    public static MarketFit Of(InstanceReading given, string path, CancellationToken cancellation)
    {
        var name = Path.GetFileName(path);
        var doubts = new List<string>();
        void Doubt(string text) => doubts.Add(InstanceReading.WithoutFolders(text, path, []));

        try
        {
            var fit = Fitted(
                given.Instance,
                ObservationFile.Read(path, given.Instance, warn: Doubt),
                Doubt,
                cancellation
            );
            TextTable?[] tables =
            [
                CalibrationText.Estimates(fit),
                fit.BackTest is { } test ? CalibrationText.BackTest(test) : null,
                CalibrationText.Stores(fit),
            ];
            return new MarketFit(
                name,
                fit.Fitted is { } market ? given.Fitted(market, fit.FittedKeys, fit.BackTest?.Range) : null
            )
            {
                Sentences = [CalibrationText.Verdict(fit), CalibrationText.Choice(fit), .. CalibrationText.Trust(fit)],
                Doubts =
                [
                    .. doubts,
                    .. fit.Warnings,
                    .. fit.Obstacle is { } obstacle ? [$"The estimates make no market: {obstacle}."] : (string[])[],
                ],
                Tables = [.. tables.OfType<TextTable>().Where(table => table.Rows.Length > 0)],
            };
        }
        catch (InputException error)
        {
            Doubt(error.Message);
            return new MarketFit(name, null) { Doubts = [.. doubts] };
        }
    }

    private static Calibration Fitted(
        Instance market,
        Observations observed,
        Action<string> doubt,
        CancellationToken cancellation
    )
    {
        var options = new CalibrationOptions { Anchor = !observed.Sales.IsEmpty };
        var fit = Calibration.Fit(market, observed, options, cancellation);
        if (fit.Fitted is not null || !options.Anchor)
        {
            return fit;
        }

        doubt(OnlyAnchored);
        return Calibration.Fit(market, observed, options with { Keys = [] }, cancellation);
    }
}
