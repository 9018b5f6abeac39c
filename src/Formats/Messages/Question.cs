using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Messages;

/// <summary>A setting that answers a question.</summary>
/// <param name="When">The case in which it is right, such as "it is a code for no value".</param>
/// <param name="Key">The setting.</param>
/// <param name="Value">Its value.</param>
public sealed record Remedy(string When, string Key, string Value)
{
    public override string ToString() => $"If {When}, add --set {Wording.Word($"{Key}={Value}")}.";
}

/// <summary>Why the plain reading of some tables is very likely wrong, where they do not show what is right.</summary>
/// <param name="Doubt">The place and the cause, in whole sentences.</param>
/// <param name="Remedies">The answers. The last one takes the tables as they stand.</param>
public sealed record Question(string Doubt, Remedy[] Remedies)
{
    public override string ToString() => Wording.Printable($"{Doubt} {string.Join(' ', Remedies.AsEnumerable())}");
}

/// <summary>Ends a reading that has open questions. Its message has a line for each.</summary>
/// <param name="questions">The questions.</param>
/// <param name="fault">An error that came after them, if any.</param>
public sealed class QuestionsException(Question[] questions, string? fault)
    : InputException(string.Join('\n', LinesOf(questions, fault)))
{
    public Question[] Questions => questions;

    public string? Fault => fault;

    public string[] Lines => LinesOf(questions, fault);

    private static string[] LinesOf(Question[] questions, string? fault) =>
        [.. questions.Select(question => question.ToString()).Append(fault).OfType<string>()];
}
