using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Finding;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Surveying;

/// <summary>Looks at a folder of raw files, and proposes settings. It gives a value only where one reading fits.</summary>
public sealed class FolderSurvey
{
    private const int MostRows = 2_000_000;
    private const int GlancedRows = 12;

    private static readonly string[] PlaceTables = ["customers", "sites", "competitors", "stores"];

    private readonly TableContext _context;
    private readonly Entry[] _entries;
    private readonly List<Entry> _unnamed;
    private readonly List<Proposal> _proposals = [];
    private bool _hasStores;

    /// <exception cref="InputException">It is no folder, or holds no table.</exception>
    public FolderSurvey(string folder, Action<string>? warn)
    {
        _context = new TableContext(new ReadingSettings(), new Account(warn));
        _entries = Directory.Exists(folder)
            ? Entry.In(folder)
            : throw new InputException($"{folder}: there is no such folder");
        if (!_entries.Any(IsReadable))
        {
            throw new InputException($"{folder}: it holds no table. Put your files into it, as {FileKinds.Readable}");
        }

        _unnamed =
        [
            .. _entries
                .Where(entry => Columns.TableNamed(entry.Name) is null && IsReadable(entry))
                .DistinctBy(entry => entry.Name),
        ];
        foreach (var name in PlaceTables)
        {
            if (Find(name) is { } entry)
            {
                Survey(name, [.. SourcesOf(entry, name).Select(source => Load(name, source))]);
            }
        }

        if (_entries.Where(entry => entry.IsExtract).ToArray() is [var extract] && extract.Name != "roads")
        {
            _proposals.Add(
                new(
                    "roads.file",
                    NameOf(extract),
                    "It is an extract of OpenStreetMap, so distances are minutes by car."
                )
            );
        }

        AskForCosts();
        ProposeModel();
    }

    /// <summary>What a market without a table of levels must be asked.</summary>
    internal static IReadOnlyList<Proposal> Costs { get; } =
    [
        new("fixedCost", null, "What does a store cost to run, in the unit of demand?"),
        new("attractivenessCost", null, "What does each unit of a store's size cost?"),
    ];

    private static Proposal[] Years { get; } =
    [
        new(
            "horizon.years",
            null,
            "Closing a store has a cost. If that is paid once, over how many years should a plan be judged?"
        )
        {
            IsOptional = true,
        },
        new("horizon.discountRate", null, "At what yearly rate should later years be discounted, such as 0.08 for 8%?")
        {
            IsOptional = true,
        },
        new(ReadingSettings.ClosingCostsKey, null, "If that cost is due in every period instead, write recur here.")
        {
            IsOptional = true,
        },
    ];

    public IReadOnlyList<Proposal> Proposals => _proposals;

    /// <summary>The files that no table was found for.</summary>
    public IEnumerable<string> Unplaced => _unnamed.Select(NameOf);

    public bool HasSettings => Named("settings") is not null;

    /// <summary>A question is a row without a value, which the reader passes over until it has one.</summary>
    public void Write(string path) =>
        new Sheet(
            "settings",
            ["key", "value", "note"],
            _proposals.Select(row => new object?[] { row.Key, row.Value, row.Note })
        ).WriteCsv(path);

    private static bool IsReadable(Entry entry) => entry.Sources.Value is [_, ..];

    private static string NameOf(Entry entry) => Path.GetFileName(entry.Label);

    private Entry? Named(string table) =>
        Array.Find(_entries, entry => Columns.TableNamed(entry.Name) == table && IsReadable(entry));

    private Table Load(string name, TableSource source) => _context.Load(name, source, MostRows);

    private void Survey(string name, Table[] parts)
    {
        var joined = parts is [{ System: null } plain] && !HasPlaces(plain) ? FindShapes(plain) : null;
        var proposals = new TableSurvey(name, joined is null ? parts : [.. parts, joined]).Proposals();
        _proposals.AddRange(proposals.ExceptBy(_proposals.Select(row => row.Key), row => row.Key).ToList());
        if (parts.Any(table => table.Candidates("closing_cost").Length > 0) && !_proposals.Intersect(Years).Any())
        {
            _proposals.AddRange(Years);
        }

        _hasStores |= name is "competitors" or "stores";
    }

    private static bool HasPlaces(Table table) =>
        Columns.Coordinates.Any(column => table.Candidates(column).Length > 0);

    // A census gives its figures and its shapes in two files, under any names.
    private Table? FindShapes(Table table)
    {
        foreach (var entry in _unnamed)
        {
            var layer = _entries.FirstOrDefault(other =>
                other.Name == entry.Name && other.Sources.Value is [{ IsGeodata: true }]
            );
            if (
                layer?.Sources.Value is [var source]
                && Load(table.Name, source) is var shapes
                && JoinSurvey.Keys(table, shapes) is var (own, theirs)
            )
            {
                _unnamed.Remove(entry);
                _proposals.Add(new($"{table.Name}.join.file", NameOf(layer), "It has the places of those rows."));
                _proposals.Add(new($"{table.Name}.id", own, "Its values are in both files."));
                _proposals.Add(new($"{table.Name}.join.id", theirs, "It is the same column among the places."));
                return shapes;
            }
        }

        return null;
    }

    // A plain table and a geodata file of one name are joined, so both are looked at.
    private IEnumerable<TableSource> SourcesOf(Entry entry, string table) =>
        _entries
            .Where(other => other.Name == entry.Name && IsReadable(other))
            .SelectMany(other => other.Choose(table, null))
            .OrderBy(source => source.IsGeodata);

    // The file that is named for a table, or else the only one whose name or headers suggest it.
    private Entry? Find(string table)
    {
        if (Named(table) is { } named)
        {
            return named;
        }

        var fitting = _unnamed.FindAll(entry => RoleOf(entry) == table);
        // Shapes that are named like the table beside them are its places.
        var plain = fitting.FindAll(entry => entry.Sources.Value is [{ IsGeodata: false }]);
        if ((table == "customers" && plain.Count == 1 ? plain : fitting) is [var only])
        {
            _unnamed.Remove(only);
            var shapes = _entries.FirstOrDefault(other =>
                other.Name == only.Name && other.Sources.Value is [{ IsGeodata: true }]
            );
            _proposals.Add(
                new($"{table}.file", NameOf(shapes ?? only), $"It is the only file that looks like the {table}.")
            );
            return only;
        }

        if (fitting.Count > 1 || table == "customers")
        {
            var choices = Account.Some((fitting.Count > 0 ? fitting : _unnamed).Select(NameOf), 10);
            _proposals.Add(
                new(
                    $"{table}.file",
                    null,
                    $"Which file holds the {table}? There is {(choices.Length > 0 ? choices : "none left")}."
                )
            );
        }

        return null;
    }

    private static string? RoleOf(Entry entry)
    {
        if (entry.Sources.Value is not [var source])
        {
            return null;
        }

        using var rows = source.Open(new ReadOptions(_ => false, _ => { }) { IsGlance = true });
        string[] headers =
        [
            .. rows.Take(source.IsGeodata ? 1 : GlancedRows)
                .TakeWhile(row => !IsData(row))
                .SelectMany(row => row.Cells)
                .Select(cell => Spelling.Key(cell.Text)),
        ];
        var name = Spelling.Key(entry.Name);
        static bool Mentions(string text, string[] words) =>
            words.Any(word => text.Contains(word, StringComparison.Ordinal));
        return Mentions(name, ["rival", "compet"]) ? "competitors"
            : Mentions(name, ["candidate", "plot"]) ? "sites"
            : Mentions(name, ["retail", "store", "shop", "outlet"])
            || headers.Any(header => Mentions(header, TableSurvey.BrandWords))
                ? "stores"
            : Mentions(name, ["census", "tract", "customer"])
            || headers.Any(header => Mentions(header, TableSurvey.DemandWords))
                ? "customers"
            : null;
    }

    // A title may have a year beside its label.
    private static bool IsData(GridRow row) => row.Filled > 2 && row.Cells.Any(NumberText.IsNumber);

    // The model's own defaults are those of the thesis, and mislead on a real market.
    private void ProposeModel()
    {
        const string Huff =
            "Customers spread their spending over every store (Huff choice). With 1, they weigh only the nearest of each side.";
        _proposals.Add(new("choice.ours", StoreCounts.All, Huff));
        _proposals.Add(new("choice.theirs", StoreCounts.All, "It is the same for the competitors."));
        _proposals.Add(
            new(
                "decay.offset",
                "auto",
                "It is a guess: the width of a zone, in the unit of the distances. A smaller one favours sites at the zones' own points."
            )
        );
        _proposals.Add(new("decay.exponent", "2", "It is a guess, and the usual one. Fit it with cohilp calibrate."));
        if (_hasStores && Named("levels") is null)
        {
            _proposals.Add(new("minAttractiveness", "auto", "A new store is no smaller than the smallest of today."));
            _proposals.Add(
                new(
                    "maxAttractiveness",
                    "auto",
                    "It is no larger than the largest, since nothing shows how a larger one would do."
                )
            );
        }
    }

    private void AskForCosts()
    {
        if (Named("levels") is null)
        {
            _proposals.AddRange(Costs);
        }

        _proposals.Add(new("maxNew", null, "How many new stores may there be at most?") { IsOptional = true });
    }
}
