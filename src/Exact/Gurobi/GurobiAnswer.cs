using System.Text.Json;
using Cohilp.Model;

namespace Cohilp.Exact.Gurobi;

/// <summary>
/// Gurobi's JSON solution format. It leaves out variables that are zero, and some versions put numbers in quotes.
/// </summary>
internal static class GurobiAnswer
{
    private const double Infinity = 1e30;

    private enum Status
    {
        Optimal = 2,
        Infeasible = 3,
        IterationLimit = 7,
        NodeLimit = 8,
        TimeLimit = 9,
        SolutionLimit = 10,
        Interrupted = 11,
        Numeric = 12,
        Suboptimal = 13,
        WorkLimit = 16,
        MemoryLimit = 17,
    }

    public const string LackOfMemory = "Gurobi ran out of memory.";

    public static ModelSolution Read(string json, string[] names)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var info = document.RootElement.GetProperty("SolutionInfo");
            var status = (Status)(Number(info, "Status") ?? 0);
            var nodes = (long?)Number(info, "NodeCount");
            if (status == Status.Infeasible)
            {
                return new ModelSolution(null, double.NegativeInfinity, nodes);
            }

            var values = document.RootElement.TryGetProperty("Vars", out var variables)
                ? variables
                    .EnumerateArray()
                    .ToDictionary(
                        variable => variable.GetProperty("VarName").GetString() ?? "",
                        variable => Number(variable, "X") ?? 0
                    )
                : [];
            var hasPoint = values.Count > 0 || Number(info, "SolCount") > 0;

            var isSound = Enum.IsDefined(status) && status is not (Status.Numeric or Status.Suboptimal);
            var bound =
                isSound && Number(info, "ObjBound") is { } value && Math.Abs(value) < Infinity ? value : (double?)null;
            return new ModelSolution(
                hasPoint ? [.. names.Select(name => values.GetValueOrDefault(name))] : null,
                bound,
                nodes
            )
            {
                EarlyEnd = EarlyEndOf(status),
            };
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or ArgumentException)
        {
            throw new SolverException($"gurobi_cl wrote a solution file that cannot be read: {error.Message}");
        }
    }

    private static string? EarlyEndOf(Status status) =>
        status switch
        {
            Status.Optimal => null,
            Status.MemoryLimit => LackOfMemory,
            Status.Numeric or Status.Suboptimal =>
                "Gurobi gave up for numerical reasons, so nothing is proved. Use bnb.",
            _ when Enum.IsDefined(status) => "Gurobi was stopped before it had finished.",
            _ => $"Gurobi ended with the status {(int)status}, so nothing is proved. Use bnb.",
        };

    private static double? Number(JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var element)
        && double.TryParse(element.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;
}
