using System.Text.Json.Nodes;

namespace Cohilp.Tests;

public sealed class RepositoryTests
{
    [Fact]
    public void TheReadmesSampleIsTheCompiledExample() =>
        Check.Mentions(
            File.ReadAllText(Workspace.Repository("README.md")),
            $"```csharp\n{File.ReadAllText(Workspace.Repository("examples/QuickStart/Program.cs"))}```"
        );

    [Fact]
    public void ThePythonPackageHasTheProgramsVersion() =>
        Check.Mentions(
            File.ReadAllText(Workspace.Repository("python/pyproject.toml")),
            $"version = \"{Study.ProgramVersion.Split('+')[0]}\""
        );

    // Such a comparison is false for null and NaN, so the check would pass.
    [Fact]
    public void NoTestAssertsThatAComparisonIsFalse()
    {
        var sources = Directory.EnumerateFiles(
            Workspace.Repository("tests/Cohilp.Tests"),
            "*.cs",
            SearchOption.AllDirectories
        );
        Check.Each(sources, path => Assert.DoesNotMatch(@"Assert\.False\([^;""]* [<>]=? ", File.ReadAllText(path)));
    }

    [Fact]
    public void TheNoticesNameEveryLibraryThatTheToolCarries()
    {
        var notices = File.ReadAllText(Workspace.Repository("THIRD-PARTY-NOTICES.md"));
        var libraries = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "cohilp.deps.json")))![
            "libraries"
        ]!;
        var packages = libraries.AsObject().Where(library => (string?)library.Value!["type"] == "package");

        // A family of packages is named once, by its first two words or its first.
        bool IsNamed(string[] words) =>
            notices.Contains(string.Join('.', words.Take(2)), StringComparison.Ordinal)
            || notices.Contains($"| {words[0]} |", StringComparison.Ordinal);
        Check.Each(packages, package => Assert.True(IsNamed(package.Key.Split('/')[0].Split('.')), package.Key));
    }
}
