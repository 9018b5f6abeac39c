namespace Cohilp.Model.Algebra.Writers;

/// <summary>
/// A model in AMPL's .nl text format (Gay, "Writing .nl Files"). The format has no names; comments give them.
/// </summary>
public sealed class NlFile(TextWriter writer, AlgebraicModel model, double[] start)
{
    private readonly int[] _position = new int[model.Variables.Count];

    // The format's order of variables. Within each group, continuous ones come first.
    private enum Group
    {
        NonlinearInBoth,
        NonlinearInConstraints,
        NonlinearInObjective,
        Linear,
    }

    public void Write()
    {
        Constraint[] rows = [.. model.Constraints.OrderBy(constraint => constraint.Relation.IsLinear)];
        var inRows = rows.SelectMany(row => NonlinearPart(row.Relation.Body).Variables()).ToHashSet();
        var inObjective = NonlinearPart(model.Objective).Variables().ToHashSet();
        Group GroupOf(Variable variable) =>
            inRows.Contains(variable)
                ? (inObjective.Contains(variable) ? Group.NonlinearInBoth : Group.NonlinearInConstraints)
                : (inObjective.Contains(variable) ? Group.NonlinearInObjective : Group.Linear);
        Variable[] variables = [.. model.Variables.OrderBy(GroupOf).ThenBy(variable => variable.Kind)];
        foreach (var (position, variable) in variables.Index())
        {
            _position[variable.Index] = position;
        }

        var jacobian = Array.ConvertAll(rows, row => LinearPart(row.Relation.Body));
        var gradient = LinearPart(model.Objective);
        WriteHeader(rows, variables.ToLookup(GroupOf), jacobian.Sum(row => row.Count), gradient.Count);
        foreach (var (index, row) in rows.Index())
        {
            writer.WriteLine($"C{index}\t# {ModelNames.Comment(row.Name)}");
            WriteTree(NonlinearPart(row.Relation.Body));
        }

        writer.WriteLine("O0 1");
        WriteTree(NonlinearPart(model.Objective) + Sum.Of(model.Objective).Constant);
        writer.WriteLine($"x{variables.Length}");
        foreach (var (position, variable) in variables.Index())
        {
            writer.WriteLine($"{position} {Infix.Number(start[variable.Index])}");
        }

        WriteRanges(rows, variables);
        WriteColumnCounts(jacobian);
        foreach (var (index, row) in jacobian.Index())
        {
            WriteCoefficients($"J{index}", row);
        }

        WriteCoefficients("G0", gradient);
    }

    private static Sum NonlinearPart(Expression expression) =>
        new(0, [.. Sum.Of(expression).Terms.Where(term => term.Factor is not Variable)]);

    private void WriteHeader(
        Constraint[] rows,
        ILookup<Group, Variable> groups,
        int jacobianEntries,
        int gradientEntries
    )
    {
        int Whole(Group group) => groups[group].Count(variable => variable.Kind != VariableKind.Continuous);
        var both = groups[Group.NonlinearInBoth].Count();
        var objectiveOnly = groups[Group.NonlinearInObjective].Count();
        var inRows = both + groups[Group.NonlinearInConstraints].Count();
        var binaries = groups[Group.Linear].Count(variable => variable.Kind == VariableKind.Binary);
        writer.WriteLine("g3 1 1 0");
        writer.WriteLine(
            $" {model.Variables.Count} {rows.Length} 1 0 "
                + $"{rows.Count(row => row.Relation.Sense == Sense.Equal)}\t# variables, constraints, "
                + "objectives, ranges, equations"
        );
        writer.WriteLine(
            $" {rows.Count(row => !row.Relation.IsLinear)} "
                + $"{(model.Objective.Curvature == Curvature.Affine ? 0 : 1)}\t# nonlinear constraints, objectives"
        );
        writer.WriteLine(" 0 0");

        // The second count is of a prefix of the variables, so it spans those of the constraints when it goes beyond
        // them.
        writer.WriteLine(
            $" {inRows} {(objectiveOnly > 0 ? inRows + objectiveOnly : both)} {both}\t# nonlinear variables "
                + "in constraints, objectives, both"
        );
        writer.WriteLine(" 0 0 0 1");
        writer.WriteLine(
            $" {binaries} {Whole(Group.Linear) - binaries} {Whole(Group.NonlinearInBoth)} "
                + $"{Whole(Group.NonlinearInConstraints)} {Whole(Group.NonlinearInObjective)}\t# discrete variables"
        );
        writer.WriteLine($" {jacobianEntries} {gradientEntries}\t# nonzeros");
        writer.WriteLine(" 0 0");
        writer.WriteLine(" 0 0 0 0 0");
    }

    private void WriteRanges(Constraint[] rows, Variable[] variables)
    {
        writer.Write(rows.Length > 0 ? "r" + writer.NewLine : "");
        foreach (var relation in rows.Select(row => row.Relation))
        {
            writer.WriteLine(
                $"{relation.Sense switch { Sense.AtMost => 1, Sense.AtLeast => 2, _ => 4 }} "
                    + $"{Infix.Number(-Sum.Of(relation.Body).Constant)}"
            );
        }

        writer.WriteLine("b");
        foreach (var variable in variables)
        {
            var bounds = (double.IsFinite(variable.Lower), double.IsFinite(variable.Upper)) switch
            {
                (true, true) => $"0 {Infix.Number(variable.Lower)} {Infix.Number(variable.Upper)}",
                (false, true) => $"1 {Infix.Number(variable.Upper)}",
                (true, false) => $"2 {Infix.Number(variable.Lower)}",
                _ => "3",
            };
            writer.WriteLine($"{bounds}\t# {ModelNames.Comment(variable.Name)}");
        }
    }

    private void WriteColumnCounts(SortedDictionary<int, double>[] jacobian)
    {
        var counts = new int[_position.Length];
        foreach (var position in jacobian.SelectMany(row => row.Keys))
        {
            counts[position]++;
        }

        writer.WriteLine($"k{counts.Length - 1}");
        for (var (position, total) = (0, 0); position < counts.Length - 1; position++)
        {
            writer.WriteLine(total += counts[position]);
        }
    }

    // Every variable of the expression is listed, with 0 if it occurs only in the nonlinear part.
    private SortedDictionary<int, double> LinearPart(Expression expression)
    {
        var coefficients = new SortedDictionary<int, double>();
        foreach (var (coefficient, factor) in Sum.Of(expression).Terms)
        {
            foreach (var position in factor.Variables().Select(variable => _position[variable.Index]))
            {
                coefficients[position] =
                    coefficients.GetValueOrDefault(position) + (factor is Variable ? coefficient : 0);
            }
        }

        return coefficients;
    }

    private void WriteCoefficients(string segment, SortedDictionary<int, double> coefficients)
    {
        writer.Write(coefficients.Count > 0 ? $"{segment} {coefficients.Count}{writer.NewLine}" : "");
        foreach (var (position, coefficient) in coefficients)
        {
            writer.WriteLine($"{position} {Infix.Number(coefficient)}");
        }
    }

    private void WriteTree(Expression expression)
    {
        switch (expression)
        {
            case Variable variable:
                writer.WriteLine($"v{_position[variable.Index]}");
                break;
            case Product product:
                WriteOperation("o2", [product.Left, product.Right]);
                break;
            case Quotient quotient:
                WriteOperation("o3", [quotient.Numerator, quotient.Denominator]);
                break;
            case Power power:
                WriteOperation("o5", [power.Radix, power.Exponent]);
                break;
            case Sum { Terms: [] } constant:
                writer.WriteLine($"n{Infix.Number(constant.Constant)}");
                break;
            case Sum sum:
                List<Expression> parts =
                [
                    .. sum.Terms.Select(term =>
                        term.Coefficient == 1 ? term.Factor : new Product(term.Coefficient, term.Factor)
                    ),
                ];
                parts.AddRange(sum.Constant == 0 ? [] : [sum.Constant]);
                WriteOperation(
                    parts.Count switch
                    {
                        1 => null,
                        2 => "o0",
                        _ => $"o54{writer.NewLine}{parts.Count}",
                    },
                    parts
                );
                break;
        }
    }

    private void WriteOperation(string? code, List<Expression> operands)
    {
        writer.Write(code is null ? "" : code + writer.NewLine);
        operands.ForEach(WriteTree);
    }
}
