using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Cohilp.Tests;

/// <summary>Holds the code to the layers of docs/architecture.md.</summary>
public sealed class ArchitectureTests
{
    private static readonly string[] Libraries = ["Model", "Heuristics", "Checker", "Exact", "Formats", "Experiments"];

    [Theory]
    [InlineData("Model", "")]
    [InlineData("Heuristics", "Model")]
    [InlineData("Checker", "Model")]
    [InlineData("Exact", "Model Heuristics Checker")]
    [InlineData("Formats", "Model")]
    [InlineData("Experiments", "Model Formats Checker")]
    [InlineData("Cli", "Exact Experiments")]
    public void ProjectsReferenceOneWay(string project, string references)
    {
        var file = XDocument.Load(Workspace.Repository($"src/{project}/{AssemblyOf(project)}.csproj"));
        var names = file.Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include")!.Value.Split('.')[^2]);

        Assert.Equal(references, string.Join(' ', names));
        Assert.Empty(file.Descendants("Compile"));
    }

    [Fact]
    public void NoProjectLiesInsideAnother()
    {
        var source = Workspace.Repository("src");
        var folders = Directory
            .EnumerateFiles(source, "*.csproj", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(source, Path.GetDirectoryName(path)!));

        Assert.Equal(Libraries.Append("Cli").Order(), folders.Order());
    }

    [Fact]
    public void InternalsAreOpenOnlyToTestsAndBenchmarks() => Check.Each(Libraries, project =>
        {
            var grants = Assembly.Load(AssemblyOf(project)).GetCustomAttributes<InternalsVisibleToAttribute>();
            Assert.Equal(["Cohilp.Benchmarks", "Cohilp.Tests"], grants.Select(grant => grant.AssemblyName).Order());
        });

    // A folder may use only those before it.
    [Theory]
    [InlineData(
        "Model",
        "Support Problem Processes Algebra Geometry Constraints Markets Sizes Scoring Runs Algebra/Writers Moves Replies Plans Formulations Solving Questions"
    )]
    [InlineData("Heuristics", ". Descents Annealing Search")]
    [InlineData("Checker", "Arithmetic Reading Markets Nodes Bounds Trees .")]
    [InlineData(
        "Exact",
        "Parameters Certificates Nodes Lagrangian Bounds/Nearest/Boxes Bounds/Nearest/Table Bounds/Nearest/MatrixFree Bounds/Nearest Bounds/Tangents Bounds/Sets Bounds/Replies Bounds/Captures Bounds Tree Enumeration Decomposition BranchAndBound ModelSolvers Sbb Scip Gurobi ."
    )]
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
        Check.Each(Uses("Exact").Where(use => use.From is "Tree" or "Lagrangian"), use =>
            Assert.DoesNotContain("Bounds", use.To, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("Exact")]
    [InlineData("Heuristics")]
    public void NoSolverNamesAKindOfConstraint(string project) =>
        Check.Each(Sources(project), path =>
            Assert.DoesNotMatch(@"(?<!ModelRules\.)\b(MaxNew|NewStoreLimit|BudgetLimit)\b", File.ReadAllText(path))
        );

    [Theory]
    [InlineData("Exact/BranchAndBound/Tree")]
    [InlineData("Exact/BranchAndBound/Lagrangian")]
    [InlineData("Exact/BranchAndBound/Bounds")]
    [InlineData("Heuristics/Descents")]
    [InlineData("Model/Moves")]
    [InlineData("Model/Sizes")]
    public void SolversDoNotSeeWhatMadeTheirDemandsAndColumns(string folder) =>
        Check.Each(Sources(folder), path => Assert.DoesNotMatch(@"\.Instance\b", File.ReadAllText(path)));

    [Fact]
    public void TheCheckerUsesOnlyTheDataOfAnInstance()
    {
        using var checker = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "Cohilp.Checker.dll"));
        var shared = checker.GetTypeReferences().Where(type => type.Scope.Name == AssemblyOf("Model"));
        var data = string.Concat(
            Sources("Model/Problem")
                .Concat(Sources("Model/Scoring").Where(path => Path.GetFileName(path) == "Plan.cs"))
                .Select(File.ReadAllText)
        );

        Check.Each(shared, type => Assert.Matches($@"\b(class|record|struct|enum) {type.Name}\b", data));
    }

    [Fact]
    public void AllThatUsersSeeIsDocumented() => Check.Each(Libraries, project =>
        {
            var documented = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, $"{AssemblyOf(project)}.xml"));
            var types = Assembly.Load(AssemblyOf(project)).GetExportedTypes().Where(IsForUsers);
            var members = types.SelectMany(type => type.GetMembers().Where(member => member.DeclaringType == type));

            Assert.DoesNotContain(types, type =>
                !documented.Contains($"\"T:{type.FullName}\"", StringComparison.Ordinal)
            );
            Assert.DoesNotContain(members.Where(IsWrittenForUsers), member =>
                !documented.Contains($":{member.DeclaringType!.FullName}.{member.Name}", StringComparison.Ordinal)
            );
        });

    // The other public types are the interface between the projects.
    private static bool IsForUsers(Type type) =>
        (type.Namespace!.Count('.') == 1 || type.Namespace == "Cohilp.Model.Algebra")
        && !type.IsNested
        && !type.IsDefined(typeof(EditorBrowsableAttribute));

    private static bool IsWrittenForUsers(MemberInfo member) =>
        member is PropertyInfo or MethodInfo { IsSpecialName: false } or FieldInfo { IsSpecialName: false }
        && !member.IsDefined(typeof(CompilerGeneratedAttribute))
        && !member.IsDefined(typeof(EditorBrowsableAttribute));

    private static string AssemblyOf(string project) => $"Cohilp.{project}";

    private static IEnumerable<string> Sources(string project) =>
        Directory
            .EnumerateFiles(Workspace.Repository($"src/{project}"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"));

    // What the compiled methods and fields refer to. A method belongs to the folder of its source file.
    private static IEnumerable<(string From, string To, string Text)> Uses(string project)
    {
        var root = Workspace.Repository($"src/{project}");
        string FolderOf(string path) =>
            Path.GetRelativePath(root, Path.GetDirectoryName(path)!)
                .Replace('\\', '/')
                .Replace("BranchAndBound/", "", StringComparison.Ordinal);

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
