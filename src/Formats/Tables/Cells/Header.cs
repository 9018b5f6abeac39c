using Cohilp.Formats.Messages;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>A column's header: its text, and what else it may be called where the table has two header rows.</summary>
internal sealed record Header(string Text, string[] OtherNames)
{
    public bool IsBlank => Text.Length == 0;

    public bool Is(string name) => Spelling.Key(Text) == Spelling.Key(name);

    public bool IsAlso(string name) => OtherNames.Any(other => Spelling.Key(other) == Spelling.Key(name));
}
