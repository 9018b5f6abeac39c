using System.Text.RegularExpressions;
using System.Xml.Linq;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Cohilp.Tests;

/// <summary>Holds the code to the layers of docs/architecture.md.</summary>
public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("Core", "")]
    [InlineData("Heuristics/LocalSearch", "Core")]
    [InlineData("Exact/BranchAndBound", "LocalSearch")]
    [InlineData("Model", "BranchAndBound")]
    [InlineData("Heuristics", "Model")]
    [InlineData("Checker", "Core")]
    [InlineData("Exact", "Model Checker")]
    [InlineData("Auto", "Heuristics Exact")]
    [InlineData("Roads", "Core")]
    [InlineData("Formats", "Model Roads")]
    [InlineData("Experiments", "Model Formats Checker")]
    [InlineData("Reports", "Model Experiments")]
    [InlineData("Serve", "Auto Reports")]
    public void ProjectsReferenceOneWay(string project, string references)
    {
        var file = XDocument.Load(Workspace.Repository($"src/{project}/{AssemblyOf(project)}.csproj"));
        var names = file.Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include")!.Value.Split('.')[^2]);

        Assert.Equal(references, string.Join(' ', names));
    }

    // A folder may use only those before it.
    [Theory]
    [InlineData("Core", "Support Problem Geometry Constraints Markets Sizes Scoring Runs")]
    [InlineData("Heuristics/LocalSearch", "Moves Descents")]
    [InlineData(
        "Exact/BranchAndBound",
        "Parameters Certificates Nodes Lagrangian Bounds/Nearest/Boxes Bounds/Nearest/Table Bounds/Nearest/MatrixFree Bounds/Nearest Bounds/Tangents Bounds/Sets Bounds/Replies Tree Enumeration Decomposition ."
    )]
    [InlineData("Model", "Algebra Algebra/Writers Replies Plans Formulations Solving Questions")]
    [InlineData("Checker", "Arithmetic Reading Markets Nodes Bounds Trees .")]
    [InlineData("Roads", "Networks Hierarchies Trips Reading")]
    [InlineData("Serve", "Storage Scenarios Markets Views Jobs Http .")]
    [InlineData("Heuristics", ". Annealing Search")]
    [InlineData("Exact", "ModelSolvers Sbb Scip Gurobi .")]
    public void FoldersDependOneWay(string project, string folders)
    {
        var order = folders.Split(' ').ToList();
        var uses = Uses(project).ToArray();

        Check.Each(uses, use => Assert.Contains(use.From, order));
        Assert.Empty(
            uses.Where(use => order.IndexOf(use.To) > order.IndexOf(use.From)).Select(use => use.Text).Distinct()
        );
    }

    [Fact]
    public void TheTreeNamesNoBound() =>
        Check.Each(Uses("Exact/BranchAndBound").Where(use => use.From == "Tree"), use =>
            Assert.DoesNotContain("Bounds", use.To, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("Exact")]
    [InlineData("Heuristics")]
    [InlineData("Model")]
    public void NoSolverNamesAKindOfConstraint(string project) =>
        Check.Each(Sources(project).Where(path => !path.EndsWith("TypeForwards.cs", StringComparison.Ordinal)), path =>
            Assert.DoesNotMatch(@"(?<!ModelRules\.)\b(MaxNew|NewStoreLimit|BudgetLimit)\b", File.ReadAllText(path))
        );

    private static string AssemblyOf(string project) => $"Cohilp.{project.Split('/')[^1]}";

    private static IEnumerable<string> Sources(string project) =>
        Directory
            .EnumerateFiles(Workspace.Repository($"src/{project}"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"));

    // What the compiled methods and fields refer to. A method belongs to the folder of its source file.
    private static IEnumerable<(string From, string To, string Text)> Uses(string project)
    {
        var root = Workspace.Repository($"src/{project}");
        string FolderOf(string path) => Path.GetRelativePath(root, Path.GetDirectoryName(path)!).Replace('\\', '/');

        var declared = Sources(project)
            .SelectMany(
                path =>
                    Regex.Matches(
                        File.ReadAllText(path),
                        @"^(?:public|internal) [a-z ]*?(?:class|struct|interface|enum|record) ([A-Z]\w+)",
                        RegexOptions.Multiline
                    ),
                (path, match) => (Name: match.Groups[1].Value, Path: path)
            )
            .ToLookup(type => type.Name, type => type.Path);

        // A partial type lives where the file of its name is.
        string? Home(TypeReference type) =>
            type.DeclaringType is { } outer ? Home(outer)
            : type.Scope != type.Module ? null
            : declared[type.Name.Split('`')[0]]
                .OrderBy(path => Path.GetFileName(path).Length)
                .Select(FolderOf)
                .FirstOrDefault();

        var path = Path.Combine(AppContext.BaseDirectory, $"{AssemblyOf(project)}.dll");
        using var module = ModuleDefinition.ReadModule(path, new ReaderParameters { ReadSymbols = true });
        foreach (var type in module.GetTypes().Where(type => Home(type) is not null))
        {
            string FolderOfMethod(MethodDefinition method) =>
                method.DebugInformation.SequencePoints.FirstOrDefault() is { } point && File.Exists(point.Document.Url)
                    ? FolderOf(point.Document.Url)
                    : Home(type)!;

            var ofFields = type.Fields.Select(field => (From: Home(type)!, Type: field.FieldType));
            var ofMethods = type.Methods.SelectMany(TypesIn, (method, used) =>
                (From: FolderOfMethod(method), Type: used)
            );
            foreach (
                var (from, used) in ofFields
                    .Concat(ofMethods)
                    .SelectMany(use => Parts(use.Type), (use, part) => (use.From, part))
            )
            {
                if (Home(used) is { } to)
                {
                    yield return (from, to, $"{type.Name} in {from} uses {used.Name} in {to}");
                }
            }
        }
    }

    private static IEnumerable<TypeReference> TypesIn(MethodDefinition method)
    {
        IEnumerable<Instruction> code = method.Body?.Instructions ?? [];
        var inCode = code.Select(step =>
            step.Operand as TypeReference ?? (step.Operand as MemberReference)?.DeclaringType
        );
        return
        [
            method.ReturnType,
            .. method.Parameters.Select(parameter => parameter.ParameterType),
            .. inCode.OfType<TypeReference>(),
        ];
    }

    private static IEnumerable<TypeReference> Parts(TypeReference type) =>
        type switch
        {
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
            TypeSpecification wrapped => Parts(wrapped.ElementType),
            GenericParameter => [],
            _ => [type],
        };
}
