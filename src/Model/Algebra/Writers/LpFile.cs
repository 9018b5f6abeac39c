using Cohilp.Model.Runs;

namespace Cohilp.Model.Algebra.Writers;

/// <summary>A model in the LP format, within the syntax that both SCIP and Gurobi document.</summary>
public sealed class LpFile
{
    private readonly QuadraticForm _form;
    private readonly AlgebraicModel _model;

    public LpFile(AlgebraicModel model, RunClock? clock = null)
    {
        _form = new QuadraticForm(model, clock);
        _model = _form.Model;
        Names = new ModelNames(_model);
    }

    /// <summary>Also answers for the original model's variables.</summary>
    public ModelNames Names { get; }

    /// <summary>Call once.</summary>
    public void Write(TextWriter writer, IEnumerable<string> comments)
    {
        foreach (var comment in comments)
        {
            writer.WriteLine($"\\ {ModelNames.Comment(comment)}");
        }

        writer.WriteLine("Maximize");
        writer.WriteWrapped($"{Names.Claim("total_value")}:{Terms(Sum.Of(_model.Objective))}");
        writer.WriteLine("Subject To");
        foreach (var constraint in _model.Constraints)
        {
            var body = Sum.Of(constraint.Relation.Body);
            // Readers expect the right-hand side on the same line as its sign of comparison.
            var limit = $" {constraint.Relation.Symbol} {Infix.Number(-body.Constant)}";
            writer.WriteWrapped($"{Names.Claim(constraint.Name)}:{Terms(body)}", limit);
        }

        writer.WriteLine("Bounds");
        foreach (var variable in _model.Variables)
        {
            writer.WriteLine($" {Bound(variable.Lower)} <= {Names[variable]} <= {Bound(variable.Upper)}");
        }

        // Listing a variable as binary would undo a bound that fixes it.
        static bool IsFreeBinary(Variable variable) => variable is { Kind: VariableKind.Binary, Lower: 0, Upper: 1 };
        WriteSection(writer, "Binaries", IsFreeBinary);
        WriteSection(writer, "Generals", variable =>
            variable.Kind != VariableKind.Continuous && !IsFreeBinary(variable)
        );
        writer.WriteLine("End");
    }

    /// <summary>A point as lines of name and value, which is Gurobi's .mst format.</summary>
    public IEnumerable<string> StartLines(double[] point) =>
        _form.Extend(point).Select((value, index) => $"{Names[_model.Variables[index]]} {Infix.Number(value)}");

    private static string Bound(double value) =>
        double.IsFinite(value) ? Infix.Number(value)
        : value < 0 ? "-infinity"
        : "+infinity";

    private static string Signed(double value) => $" {(value < 0 ? '-' : '+')} {Infix.Number(Math.Abs(value))}";

    private void WriteSection(TextWriter writer, string title, Func<Variable, bool> belongs)
    {
        if (_model.Variables.Any(belongs))
        {
            writer.WriteLine(title);
            writer.WriteWrapped(string.Join(' ', _model.Variables.Where(belongs).Select(variable => Names[variable])));
        }
    }

    private string Terms(Sum sum)
    {
        var linear = string.Concat(
            sum.Terms.Select(term =>
                term.Factor is Variable variable ? $"{Signed(term.Coefficient)} {Names[variable]}" : ""
            )
        );
        var quadratic = string.Concat(
            sum.Terms.Select(term =>
                term.Factor is Product { Left: Variable left, Right: Variable right }
                    ? $"{Signed(term.Coefficient)} {Names[left]} {(left.Equals(right) ? "^2" : $"* {Names[right]}")}"
                    : ""
            )
        );
        return quadratic.Length > 0 ? $"{linear} + [{(quadratic[1] == '+' ? quadratic[2..] : quadratic)} ]"
            : linear.Length > 0 ? linear
            : $" 0 {Names[_model.Variables[0]]}";
    }
}
