using System.CommandLine;
using Cohilp.Heuristics;

namespace Cohilp.Cli.Options;

/// <summary>The parameters of sascad and sarad.</summary>
internal sealed class AnnealingOptions(Command command)
{
    private readonly Option<InnerSearch?> _inner = command.Choice<InnerSearch>(
        "--inner",
        "Annealers: how attractiveness is found. [default: published]"
    );
    private readonly Option<int?> _iterations = command.Whole(
        "--iterations",
        "Annealers: moves at each temperature. [default: 50 up to 20 sites, else 80]"
    );
    private readonly Option<int?> _restarts = command.Whole(
        "--restarts",
        "Annealers: initial solutions. [default: 9 up to 20 sites, else 4]"
    );
    private readonly Option<int?> _patience = command.Whole(
        "--patience",
        "Annealers: temperatures without improvement that end a restart. [default: 5]"
    );
    private readonly Option<bool> _singleStepSwap = command.Switch(
        "--single-step-swap",
        "Annealers: a swap takes one of its three steps, not all."
    );

    private readonly (Option<double?> Option, Func<AnnealingSettings, double, AnnealingSettings> Set)[] _numbers =
    [
        Number(command, "--improvement", "the relative gain that counts as improvement. [default: 0.05]", (s, value) =>
            s with
            {
                Improvement = value,
            }
        ),
        Number(command, "--initial-temperature", "the first temperature. [default: 500]", (s, value) =>
            s with
            {
                InitialTemperature = value,
            }
        ),
        Number(
            command,
            "--initial-acceptance",
            "takes the first temperature from equation (5.4), with this probability.",
            (s, value) => s with { InitialAcceptance = value }
        ),
        Number(command, "--cooling", "what each temperature is multiplied by. [default: 0.7]", (s, value) =>
            s with
            {
                Cooling = value,
            }
        ),
        Number(command, "--simplex-reflection", "alpha. [default: 1]", (s, value) => s with { Reflection = value }),
        Number(command, "--simplex-contraction", "beta. [default: 0.5]", (s, value) => s with { Contraction = value }),
        Number(command, "--simplex-expansion", "gamma. [default: 2]", (s, value) => s with { Expansion = value }),
        Number(command, "--simplex-tolerance", "rho, the final edge length. [default: 0.01]", (s, value) =>
            s with
            {
                SimplexTolerance = value,
            }
        ),
        Number(command, "--simplex-range", "w, the first simplex's reach. [default: 8]", (s, value) =>
            s with
            {
                SimplexRange = value,
            }
        ),
        Number(command, "--fibonacci-length", "zeta, the final interval. [default: 0.005]", (s, value) =>
            s with
            {
                FibonacciLength = value,
            }
        ),
        Number(
            command,
            "--fibonacci-epsilon",
            "the distance between the last two observations. [default: 0.001]",
            (s, value) => s with { FibonacciEpsilon = value }
        ),
        Number(command, "--fibonacci-range", "Omega, the first interval's reach. [default: 8]", (s, value) =>
            s with
            {
                FibonacciRange = value,
            }
        ),
    ];

    public Option Inner => _inner;

    public IEnumerable<Option> All =>
        [_inner, _iterations, _restarts, _patience, _singleStepSwap, .. _numbers.Select(number => number.Option)];

    public AnnealingSettings Read(ParseResult parsed) =>
        _numbers.Aggregate(
            new AnnealingSettings
            {
                Inner = parsed.GetValue(_inner) ?? default,
                Iterations = parsed.GetValue(_iterations),
                Restarts = parsed.GetValue(_restarts),
                Patience = parsed.GetValue(_patience) ?? new AnnealingSettings().Patience,
                SingleStepSwap = parsed.GetValue(_singleStepSwap),
            },
            (settings, number) => parsed.GetValue(number.Option) is { } value ? number.Set(settings, value) : settings
        );

    private static (Option<double?>, Func<AnnealingSettings, double, AnnealingSettings>) Number(
        Command command,
        string name,
        string help,
        Func<AnnealingSettings, double, AnnealingSettings> set
    ) => (command.Number(name, "X", $"Annealers: {help}"), set);
}
