using System.Text.RegularExpressions;

namespace Cohilp.Tests;

public sealed partial class ModelFileTests : Workspace
{
    [Fact]
    public void ARowOfAnyLengthKeepsItsLimitOnTheLineOfItsComparison()
    {
        var formulation = new Formulation(InstanceGenerator.Market(new MarketDesign(8) { Sites = 4 }));
        for (var length = 1; length < 200; length++)
        {
            formulation.Model.Add(new string('r', length), formulation.Open("s1") + formulation.Open("s2") <= 1234.5);
        }

        ModelFile.Write(formulation, At("model.lp"));
        Assert.Equal(
            199,
            File.ReadAllLines(At("model.lp")).Count(line => line.EndsWith("<= 1234.5", StringComparison.Ordinal))
        );
    }

    private static readonly string[] HostileIds =
    [
        "End\nMaximize",
        "a + b <= 3; $include x",
        "\\ %system.x%",
        "çğ 東京",
    ];

    [Theory]
    [InlineData(FormulationKind.Convex)]
    [InlineData(FormulationKind.Thesis)]
    public void ScipSolvesTheLpFileWhateverTheIds(FormulationKind kind)
    {
        var instance = Hostile();
        ModelFile.Write(new Formulation(instance, kind), At("model.lp"));
        Check.Each(File.ReadAllLines(At("model.lp")), line =>
            Assert.True(line.Length < 255 && System.Text.Ascii.IsValid(line))
        );
        Check.Close(PlainModel.BruteForce(instance), Check.ScipBound(At("model.lp"), 1e-5), 1e-4);
    }

    [Fact]
    public void TheGamsFileDeclaresEveryNameThatItUses()
    {
        var formulation = new Formulation(Hostile(), FormulationKind.Thesis);
        ModelFile.Write(formulation, At("model.gms"));
        var statements = string.Join(' ', File.ReadAllLines(At("model.gms")).Where(line => line[0] is not ('*' or '$')))
            .Split(';', StringSplitOptions.TrimEntries);
        string[] declared =
        [
            .. statements.Take(3).SelectMany(statement => Name().Matches(statement)).Select(match => match.Value),
            "the_model",
        ];
        Assert.Equal(
            formulation.Model.Variables.Count + formulation.Model.Constraints.Count + 3,
            declared.Distinct(StringComparer.OrdinalIgnoreCase).Count()
        );
        Assert.Empty(
            statements.SelectMany(statement => Name().Matches(statement)).Select(match => match.Value).Except(declared)
        );
        Assert.Contains("option minlp=sbb", statements);
        Assert.Equal(["$offDigit"], File.ReadAllLines(At("model.gms")).Where(line => line.Contains('$')));
    }

    [Needs("ipopt")]
    public void IpoptSolvesTheRelaxationFromTheStartingPoint()
    {
        var chain = InstanceGenerator.Chain(new ChainDesign(12, 5) { ChoosesSizes = true, MaxNew = 2 }).Parts;
        var town = InstanceGenerator.Market(new MarketDesign(7));
        Formulation[] formulations =
        [
            new(town),
            new(town, FormulationKind.Thesis),
            new(new Instance(chain)),
            new(new Instance(chain with { Choice = new ChoiceRule(2, 2, 0.1, 0.7) })),
        ];
        Check.Each(formulations, formulation =>
        {
            ModelFile.Write(formulation, At("model.nl"));
            var log = Shell("ipopt model.nl").Output;
            Check.Mentions(log, "Optimal Solution Found");

            // Ipopt minimises, and takes whole variables as continuous.
            var objective = log.Split('\n').Single(line => line.StartsWith("Objective...", StringComparison.Ordinal));
            var relaxed = -double.Parse(objective.Split(' ')[^1], CultureInfo.InvariantCulture);
            Check.AtLeast(formulation.Model.IsConvex ? PlainModel.BruteForce(formulation.Instance) - 1e-4 : 1, relaxed);
        });
    }

    [Needs("cc", "/usr/include/ampl-netlib-solvers/asl.h")]
    public void AmplsLibraryReadsTheSameFunctionsFromTheNlFile()
    {
        Assert.Equal(
            0,
            Shell(
                "cc -I/usr/include/ampl-netlib-solvers "
                    + $"'{Repository("tests/Cohilp.Tests/Formats/evaluate-nl.c")}' -o evaluate -lamplsolver -lm -ldl"
            ).ExitCode
        );
        var nearest = Enumerable
            .Range(0, 16)
            .Select(seed => new Formulation(RandomInstances.Tiny(seed, mostCustomers: 5), (FormulationKind)(seed % 2)));
        var huff = InstanceGenerator.Chain(new ChainDesign(5, 3) { ChoosesSizes = true }).Parts;
        var withPower = new Instance(huff with { Choice = huff.Choice with { AttractivenessExponent = 0.7 } });
        foreach (var (seed, formulation) in nearest.Append(new Formulation(withPower)).Index())
        {
            var model = formulation.Model;
            var random = RandomInstances.Seeded(seed);
            ModelFile.Write(model, At("model.nl"));
            double[] point =
            [
                .. model.Variables.Select(variable => double.Lerp(variable.Lower, variable.Upper, random.NextDouble())),
            ];
            var order = File.ReadAllLines(At("model.nl"))
                .SkipWhile(line => line != "b")
                .Skip(1)
                .Take(point.Length)
                .Select(line =>
                    model.Variables.Single(variable => line.EndsWith($"# {variable.Name}", StringComparison.Ordinal))
                );
            Put("point", string.Join(' ', order.Select(variable => Invariant($"{point[variable.Index]}"))));

            double[] read =
            [
                .. Shell("./evaluate model.nl < point")
                    .Output.Split(' ')
                    .Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
            ];
            Check.Close(model.Objective.Evaluate(point), read[0], context: seed);
            Check.Close(
                model.Objective.Gradient(point).Sum(partial => partial.Value * point[partial.Key.Index]),
                read[1],
                context: seed
            );
            Check.Close(
                model.Constraints.Sum(constraint => constraint.Relation.Violation(point)),
                read[2],
                context: seed
            );
            Check.Close(
                model.Constraints.Sum(constraint => constraint.Relation.Body.Gradient(point).Values.Sum(Math.Abs)),
                read[3],
                context: seed
            );
            Assert.Equal(
                model.Variables.Count(variable => variable.Kind != Cohilp.Model.Algebra.VariableKind.Continuous),
                read[4]
            );
        }
    }

    private static Instance Hostile()
    {
        var plain = InstanceGenerator.Market(new MarketDesign(3) { Sites = 4 }, seed: 5);
        return new Instance(
            plain.Levels.Select(level => level with { FixedCost = 3 }),
            plain.Customers,
            plain.Sites.Zip(HostileIds, (site, id) => site with { Id = id }),
            plain.Competitors,
            name: HostileIds[0]
        );
    }

    [GeneratedRegex("[A-Za-z][A-Za-z0-9]*_[A-Za-z0-9_]*")]
    private static partial Regex Name();
}
