using System.Reflection;
using System.Text.RegularExpressions;

namespace Cohilp.Tests;

/// <summary>The manual's commands work, and its links lead somewhere.</summary>
public sealed partial class DocsTests : Workspace
{
    private static readonly string Root = Repository("");

    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => Commands().IsMatch(Read(page)))];

    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Repository("docs"), "*.md", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Root, "*.md"))
            .Select(path => Path.GetRelativePath(Root, path));

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void APagesCommandsRunInTheirOrder(string page)
    {
        var configuration = typeof(DocsTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!;
        var prelude = $$"""
            set -e
            ln -s '{{Repository("instances")}}' instances
            cohilp() { "$COHILP" "$@"; }
            # The examples are built already. Every call is: dotnet run --project FOLDER ARGUMENTS
            dotnet() {
              project='{{Root}}'/$3
              shift 3
              command dotnet run --no-build -c {{configuration.Configuration}} --project "$project" "$@"
            }

            """;
        var outcome = Shell(prelude + string.Concat(Commands().Matches(Read(page)).Select(block => block.Groups[1])));
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
    }

    [Fact]
    public void EveryLinkLeadsToAFileAndAHeading()
    {
        var broken =
            from page in Pages
            from link in Links().Matches(Read(page))
            let file = link.Groups[1].Value
            let target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file)
            let anchor = link.Groups[2].Value
            where !Path.Exists(Repository(target)) || (anchor != "" && !Anchors(target).Contains(anchor))
            select $"{page}: {link.Value}";
        Assert.Equal("", string.Join('\n', broken));
    }

    private static string Read(string page) => File.ReadAllText(Repository(page));

    // As GitHub makes them.
    private static IEnumerable<string> Anchors(string page) =>
        Headings()
            .Matches(Read(page))
            .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex("^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Commands();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Links();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Headings();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
