using Cohilp.Formats.Fields;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the table of sites.</summary>
internal sealed class SiteRows(PlaceTable places, Level[] levels)
{
    private static readonly string[] Closed =
    [
        "no",
        "n",
        "false",
        "f",
        "closed",
        "candidate",
        "new",
        "potential",
        "planned",
        "proposed",
        "nein",
        "falsch",
        "non",
        "faux",
        "",
    ];
    private static readonly string[] Open =
    [
        "yes",
        "y",
        "true",
        "t",
        "x",
        "open",
        "required",
        "existing",
        "ja",
        "wahr",
        "oui",
        "vrai",
    ];

    private readonly Table _table = places.Table;
    private readonly Field[] _fixedCosts = LevelColumns.Find(places.Table, "fixed_cost", levels);
    private readonly Field[] _unitCosts = LevelColumns.Find(places.Table, "attractiveness_cost", levels);

    private readonly Field[] _investments = LevelColumns.Find(places.Table, "investment", levels);

    /// <summary>Whether a cell of the column <c>open</c> makes its site a store of today.</summary>
    public static bool SaysOpen(string? text) =>
        text is not null
        && !Closed.Contains(Spelling.Key(text))
        && !MissingValues.Is(text)
        && NumberText.Readings(text) is not ((0, _) or (_, 0));

    public Site[] Read()
    {
        // A name that was cut to ten letters may be one of the costs.
        if (_unitCosts.Any(cost => cost.Index is not null && cost.Index == _table.Search("attractiveness")))
        {
            _table.Use("attractiveness", null);
        }
        return [.. _table.Rows.Select(Read)];
    }

    private Site Read(GridRow row, int index)
    {
        var allowed = LevelRows.OptionalList(levels, _table["levels"], row);
        var open = OpenLevel(row, allowed, StatedLevel(row));
        if (open is null && allowed is null && StatedLevel(row) is not null)
        {
            _table.Set.Account.Warn(
                $"{_table.Label}: \"level\" is read only for stores that are open. To hold candidates to theirs, add --set sites.levels=level."
            );
        }

        var site = new Site(places.Ids[index], places.Points[index])
        {
            FixedCost = Costs(row, _fixedCosts, level => level.FixedCost),
            AttractivenessCost = Costs(row, _unitCosts, level => level.AttractivenessCost),
            Levels = allowed,
            Open = open,
            Investment = Costs(row, _investments, level => level.Investment),
            MayClose = Applies(_table["may_close"], row, open) && _table["may_close"].IsYes(row),
            ClosingCost = Applies(_table["closing_cost"], row, open)
                ? _table["closing_cost"].OptionalNumber(row) ?? 0
                : 0,
            Replaces = places.Replaced(row),
            Designs =
                _table["designs"].OptionalList(row) is { } designs
                && !(designs is [var only] && Spelling.Key(only) == "all")
                    ? designs
                    : null,
        };
        return InstanceFields.Sites.Read(_table, row, site);
    }

    // A default is meant for today's stores. A candidate's own cell is read, so that a slip in it shows.
    private static bool Applies(Field field, GridRow row, int? open) =>
        open is not null || (field.Index is { } index && !row[index].IsBlank);

    // A blank cost beside one that is given is the level's own.
    private ImmutableArray<double>? Costs(GridRow row, Field[] fields, Func<Level, double> usual)
    {
        var own = Array.ConvertAll(fields, field => field.OptionalNumber(row));
        return own.Any(cost => cost is not null)
            ? [.. own.Select((cost, level) => cost ?? usual(levels[level]))]
            : null;
    }

    // A column "level" beside "open" says what kind of store it is, and "open" then only whether there is one.
    private int? StatedLevel(GridRow row)
    {
        if (
            levels.Length == 1
            || !_table["open"].Exists
            || _table["level"].Index is not { } index
            || index == _table["open"].Index
        )
        {
            return null;
        }

        // It may also be the column that lists the levels allowed.
        return LevelRows.OptionalList(levels, _table["level"], row) is [var only] ? only : null;
    }

    private int? OpenLevel(GridRow row, ImmutableArray<int>? allowed, int? stated)
    {
        var field = _table["open"];
        if (field.OptionalText(row) is not { } text)
        {
            return null;
        }

        var named = InstanceParameters.FindLevel(levels, text);
        if (stated is not null && (YesOrNo.Of(text) == true || Open.Contains(Spelling.Key(text))))
        {
            return stated;
        }

        if (named is not null)
        {
            return stated is null || stated == named
                ? named
                : throw field.Fault(row, "the column \"level\" names another level");
        }

        if (!SaysOpen(text))
        {
            return null;
        }

        if (!Open.Contains(Spelling.Key(text)))
        {
            return LevelRows.Number(levels, field, row, text);
        }

        return (allowed ?? [.. Enumerable.Range(1, levels.Length)]) is [var only]
            ? only
            : throw field.Fault(
                row,
                $"{Wording.Quote(text)} does not say at which level the site is open; "
                    + $"write one of {InstanceParameters.LevelChoices(levels)}"
            );
    }
}
