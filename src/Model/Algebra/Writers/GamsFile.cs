namespace Cohilp.Model.Algebra.Writers;

/// <summary>A model as a scalar GAMS programme that solves it with SBB.</summary>
public static class GamsFile
{
    public static void Write(TextWriter writer, AlgebraicModel model, IEnumerable<string> comments)
    {
        var names = new ModelNames(model);
        string[] rows = [.. model.Constraints.Select(constraint => names.Claim(constraint.Name))];
        var goal = names.Claim("total_value");
        var goalRow = names.Claim("total_value_is");
        var title = names.Claim("the_model");
        foreach (var comment in comments)
        {
            writer.WriteLine($"* {ModelNames.Comment(comment)}");
        }

        // GAMS otherwise refuses numbers with more digits than it keeps.
        writer.WriteLine("$offDigit");
        IEnumerable<string> OfKind(VariableKind kind) =>
            model.Variables.Where(variable => variable.Kind == kind).Select(variable => names[variable]);
        Declare(writer, "Variables", OfKind(VariableKind.Continuous).Prepend(goal));
        Declare(writer, "Binary Variables", OfKind(VariableKind.Binary));
        Declare(writer, "Integer Variables", OfKind(VariableKind.Discrete));
        Declare(writer, "Equations", rows.Prepend(goalRow));
        writer.WriteWrapped($"{goalRow}.. {goal} =e= {Text(model.Objective, names)};");
        foreach (var (row, constraint) in rows.Zip(model.Constraints))
        {
            var sense = constraint.Relation.Sense switch
            {
                Sense.AtMost => "=l=",
                Sense.AtLeast => "=g=",
                _ => "=e=",
            };
            writer.WriteWrapped($"{row}.. {Text(constraint.Relation.Body, names)} {sense} 0;");
        }

        foreach (
            var variable in model.Variables.Where(variable =>
                variable is not { Kind: VariableKind.Binary, Lower: 0, Upper: 1 }
            )
        )
        {
            writer.WriteLine(
                $" {names[variable]}.lo = {Bound(variable.Lower)}; {names[variable]}.up = {Bound(variable.Upper)};"
            );
        }

        // At zero every product of variables has a zero gradient, and a local solver would stay there.
        foreach (var variable in model.Variables.Where(variable => double.IsFinite(variable.Upper - variable.Lower)))
        {
            writer.WriteLine($" {names[variable]}.l = {Infix.Number((variable.Lower + variable.Upper) / 2)};");
        }

        writer.WriteLine($"Model {title} /all/;");
        writer.WriteLine("option minlp=sbb;");
        writer.WriteLine("option optcr=1e-6;");
        writer.WriteLine($"Solve {title} using minlp maximizing {goal};");
    }

    private static string Text(Expression expression, ModelNames names) =>
        Infix.Write(expression, variable => names[variable]).Replace("^", "**", StringComparison.Ordinal);

    private static string Bound(double value) =>
        double.IsFinite(value) ? Infix.Number(value)
        : value < 0 ? "-inf"
        : "+inf";

    private static void Declare(TextWriter writer, string keyword, IEnumerable<string> names)
    {
        if (string.Join(", ", names) is { Length: > 0 } list)
        {
            writer.WriteLine(keyword);
            writer.WriteWrapped($"{list};");
        }
    }
}
