using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;

namespace Cohilp.Formats.Tables.Surveying;

/// <summary>Proposes the settings for one table of places.</summary>
/// <param name="name">Such as "customers".</param>
/// <param name="parts">The table, and any geodata that is joined to it.</param>
internal sealed class TableSurvey(string name, Table[] parts)
{
    private const int MostChoices = 12;

    private readonly ColumnProfile[] _columns =
    [
        .. parts[0].Matches(header => !header.IsBlank).Select(column => new ColumnProfile(parts[0], column)),
    ];
    private readonly List<Proposal> _proposals = [];

    public static string[] DemandWords { get; } =
    ["population", "totpop", "household", "resident", "inhabitant", "einwohner", "spend", "demand"];

    public static string[] BrandWords { get; } = ["brand", "chain", "banner", "retailer", "operator", "fascia"];

    private IEnumerable<ColumnProfile> Amounts =>
        _columns.Where(column =>
            column.IsNumeric && !IsTaken(column) && !column.Mentions("geoid", "fips", "zip", "code")
        );

    public List<Proposal> Proposals()
    {
        ProposeId();
        if (parts.All(part => part.System is null) && !Has("x") && !Has("location"))
        {
            Propose(
                "longitude",
                "Which column is the longitude?",
                [.. _columns.Where(column => column.Mentions("lon", "lng"))]
            );
            Propose(
                "latitude",
                "Which column is the latitude?",
                [
                    .. _columns.Where(column =>
                        column.Mentions("lat") && column.Numbers.All(number => Math.Abs(number) <= 90)
                    ),
                ]
            );
        }

        if (name == "customers" && !_columns.Any(column => column.Mentions("demand")))
        {
            ColumnProfile[] likely = [.. Amounts.Where(column => column.Mentions(DemandWords))];
            Propose(
                "demand1",
                "Which column is the demand? It may be a product, such as population * 250.",
                likely.Length > 0 ? likely : [.. Amounts]
            );
        }

        if (name is "competitors" or "stores")
        {
            AskForSize();
        }

        if (name == "stores")
        {
            AskWhoseTheyAre();
        }

        ProposeCodes();
        OfferFilter();
        return _proposals;
    }

    private static string Listed(IEnumerable<ColumnProfile> columns) =>
        Account.Some(columns.Select(column => column.Header), MostChoices);

    private bool Has(string column) => parts.Any(part => part.Candidates(column).Length > 0);

    private bool IsTaken(ColumnProfile column) =>
        _proposals.Exists(proposal => proposal.Value == column.Header)
        || Columns.Of(name).SelectMany(parts[0].Candidates).Any(index => parts[0].Headers[index].Text == column.Header);

    private void Propose(string column, string question, ColumnProfile[] fitting)
    {
        if (!Has(column))
        {
            var choices = fitting.Length > 0 ? fitting : _columns;
            _proposals.Add(
                fitting is [var only]
                    ? new($"{name}.{column}", only.Header, "It is the only column that fits.")
                    : new($"{name}.{column}", null, $"{question} There is {Listed(choices)}.")
            );
        }
    }

    // Any column that tells the rows apart will do, so the first that is named like an id is taken.
    private void ProposeId()
    {
        ColumnProfile[] unique = [.. _columns.Where(column => column.IsUnique)];
        var best = Array.Find(unique, column =>
            column.Mentions("geoid", "fips", "code")
            || Spelling.Key(column.Header).EndsWith("id", StringComparison.Ordinal)
        ) ?? Array.Find(unique, column => !column.IsNumeric);
        Propose(
            "id",
            "Which column tells the rows apart? It may be several, such as state + county + tract.",
            best is null ? [] : [best]
        );
    }

    private void AskForSize()
    {
        if (Has("attractiveness"))
        {
            return;
        }

        ColumnProfile[] types =
        [
            .. _columns.Where(column =>
                column.HasKinds && column.Mentions("type", "format", "kind", "category", "class", "band")
            ),
        ];
        _proposals.Add(
            new(
                $"{name}.attractiveness",
                null,
                $"Which column gives a store's size, or its type? There is {Listed([.. types, .. Amounts.Except(types)])}."
            )
        );
        if (types is [var type, ..])
        {
            var form = string.Join("; ", type.Values.Take(MostChoices).Select(value => $"{value.Key}: SIZE"));
            _proposals.Add(
                new(
                    $"{name}.lookup.attractiveness",
                    null,
                    $"If that is {type.Header}, give each its size, as in {form}"
                )
                {
                    IsOptional = true,
                }
            );
        }

        _proposals.Add(
            new($"{name}.default.attractiveness", null, "What is the size of a store that has none?")
            {
                IsOptional = true,
            }
        );
    }

    private void AskWhoseTheyAre()
    {
        var brand = Array.Find(_columns, column => column.Mentions(BrandWords))
            ?? Array.Find(_columns, column => column.HasKinds && !column.IsNumeric);
        var example = brand is { Values: [var common, ..] }
            ? $", as in {brand.Header} = {common.Key}? It holds {brand.Examples()}"
            : ", as in HEADER = VALUE";
        _proposals.Add(
            new("stores.ours", null, $"Which stores are yours{example}. A chain without stores has the value none.")
        );
    }

    private void ProposeCodes()
    {
        string[] codes =
        [
            .. _columns.SelectMany(column => column.Codes).Distinct().Select(code => Invariant($"{code}")),
        ];
        if (codes.Length > 0)
        {
            _proposals.Add(
                new($"{name}.missing", string.Join("; ", codes), "No amount can be this, so it is a code for no value.")
            );
        }
    }

    private void OfferFilter()
    {
        ColumnProfile[] kinds =
        [
            .. _columns.Where(column => column.HasKinds && !column.Mentions(BrandWords) && !IsTaken(column)),
        ];
        if (kinds is [var first, ..])
        {
            var note =
                $"Should only some of its {parts[0].Rows.Count} rows count, as in {first.Header} = {first.Values[0].Key}? There is {Listed(kinds)}.";
            _proposals.Add(new($"{name}.where", null, note) { IsOptional = true });
        }
    }
}
