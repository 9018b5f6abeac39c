using System.CommandLine;
using Cohilp.Cli.Screen;
using Cohilp.Formats.Files;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>The options of <c>evaluate</c> that change today's stores or a plan.</summary>
internal sealed class WhatIfOptions(Command command, Terminal terminal)
{
    private const string Form = "PLACE[,level=L][,size=A][,design=D][,year=Y]";

    private readonly Option<string[]> _open = command.Texts(
        "--open",
        Form,
        "Opens a store at a site, or at X,Y, where X is the longitude. Repeatable, as the next five are."
    );

    private readonly Option<string[]> _close = command.Texts("--close", "SITE", "Closes a store.");
    private readonly Option<string[]> _resize = command.Texts(
        "--resize",
        "SITE,size=A",
        "Gives a store another attractiveness."
    );

    private readonly Option<string[]> _move = command.Texts("--move", "SITE,to=X,Y", "Moves a store to a new place.");
    private readonly Option<string[]> _addRival = command.Texts(
        "--add-rival",
        "PLACE[,level=L],size=A",
        "Gives the competitor a store at a site, or at X,Y."
    );

    private readonly Option<string[]> _removeRival = command.Texts(
        "--remove-rival",
        "ID",
        "Closes a competitor's store."
    );

    public bool AreGiven(ParseResult parsed) =>
        new[] { _open, _close, _resize, _move, _addRival, _removeRival }.Any(option =>
            parsed.GetValue(option) is [_, ..]
        );

    /// <summary>Stores close, then open, then are resized and then move, in whatever order the options came.</summary>
    public WhatIf Apply(ParseResult parsed, Instance instance, WhatIf start)
    {
        WhatIf Each(WhatIf before, Option<string[]> option, Func<WhatIf, string, WhatIf> change) =>
            (parsed.GetValue(option) ?? []).Aggregate(before, (sofar, text) =>
                FileFaults.Within($"{option.Name} {Wording.Printable(text)}", () => change(sofar, text))
            );

        var changed = Each(start, _close, (sofar, site) => sofar.Close(site));
        changed = Each(changed, _open, (sofar, text) => Open(sofar, Read(text, instance)));
        changed = Each(changed, _resize, (sofar, text) => Resize(sofar, Read(text, instance)));
        changed = Each(changed, _move, (sofar, text) => Move(sofar, text, instance));
        changed = Each(changed, _removeRival, (sofar, rival) => sofar.RemoveRival(rival));
        return Each(changed, _addRival, (sofar, text) => AddRival(sofar, Read(text, instance)));
    }

    private static WhatIf Open(WhatIf sofar, Store store)
    {
        var opened = store.Place is { } place
            ? sofar.OpenAt(place, store.Level, store.Size, store.Design)
            : sofar.Open(store.Site, store.Level, store.Size, store.Design);
        return store.Year is { } year ? opened.Schedule(opened.Plan.Facilities[^1].Site, year) : opened;
    }

    private static WhatIf Resize(WhatIf sofar, Store store) =>
        store is { Level: null, Design: null, Year: null }
            ? sofar.Resize(store.Site, store.RequiredSize)
            : throw new InputException(
                "a resize keeps the level, the design and the year; close the store, and open one at its place"
            );

    private static WhatIf AddRival(WhatIf sofar, Store store) =>
        store is not { Design: null, Year: null }
            ? throw new InputException("only our own stores take a design or a year here")
        : store.Place is { } place ? sofar.AddRivalAt(place, store.RequiredSize, store.Level)
        : sofar.AddRival(store.Site, store.RequiredSize, store.Level);

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private WhatIf Move(WhatIf sofar, string text, Instance instance)
    {
        const string Separator = ",to=";
        var at = text.LastIndexOf(Separator, StringComparison.Ordinal);
        return at > 0 && Array.ConvertAll(text[(at + Separator.Length)..].Split(','), Number) is [{ } x, { } y]
            ? sofar.Move(text[..at], Checked(new Point(x, y), instance))
            : throw new InputException("the form is SITE,to=X,Y");
    }

    // An id may itself have commas, so the keys are taken from the end until one is left.
    private Store Read(string text, Instance instance)
    {
        if (instance.Sites.Any(site => site.Id == text))
        {
            return new Store(text);
        }

        var last = text.LastIndexOf(',');
        if (last >= 0 && text[(last + 1)..].Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
        {
            return With(Read(text[..last], instance), Spelling.Key(key), value, instance);
        }

        return Array.ConvertAll(text.Split(','), Number) is [{ } x, { } y]
            ? new Store(text) { Place = Checked(new Point(x, y), instance) }
            : new Store(text);
    }

    private static Store With(Store store, string key, string value, Instance instance) =>
        key switch
        {
            "size" or "attractiveness" when store.Size is null => store with
            {
                Size = Number(value) is >= 0 and var size
                    ? size
                    : throw new InputException(
                        $"the size must be a number of at least 0, but is {Wording.Quote(value)}"
                    ),
            },
            "level" when store.Level is null => store with
            {
                Level = InstanceParameters.FindLevel(instance.Levels, value)
                    ?? throw new InputException($"the levels are {InstanceParameters.LevelChoices(instance.Levels)}"),
            },
            "design" when store.Design is null => store with
            {
                Design = Spelling.Find(value, instance.Designs.Select(design => design.Name)) ?? value,
            },
            "year" or "opens" when store.Year is null => store with
            {
                Year = int.TryParse(value, CultureInfo.InvariantCulture, out var year)
                    ? year
                    : throw new InputException($"the year must be a whole number, but is {Wording.Quote(value)}"),
            },
            _ => throw new InputException($"the key {Wording.Quote(key)} is unknown or repeated; the form is {Form}"),
        };

    // Web maps give the latitude first, and a store in the wrong ocean would simply earn nothing.
    private Point Checked(Point place, Instance instance)
    {
        Point[] known =
        [
            .. instance
                .Customers.Select(customer => customer.Location)
                .Concat(instance.Sites.Select(site => site.Location))
                .OfType<Point>(),
        ];
        if (known.Length == 0)
        {
            return place;
        }

        var (west, east) = (known.Min(point => point.X), known.Max(point => point.X));
        var (south, north) = (known.Min(point => point.Y), known.Max(point => point.Y));
        var margin = Math.Max(east - west, north - south);
        bool IsNear(double x, double y) =>
            x >= west - margin && x <= east + margin && y >= south - margin && y <= north + margin;

        if (!IsNear(place.X, place.Y) && IsNear(place.Y, place.X))
        {
            throw new InputException(
                "it is far from the market, but would be in it the other way round; give X, or the longitude, first"
            );
        }

        if (!IsNear(place.X, place.Y))
        {
            terminal.Warn(
                Invariant($"{place.X},{place.Y} is far from the market, which spans {west},{south} to {east},{north}.")
            );
        }

        return place;
    }

    private sealed record Store(string Site)
    {
        public Point? Place { get; init; }

        public int? Level { get; init; }

        public double? Size { get; init; }

        public string? Design { get; init; }

        public int? Year { get; init; }

        public double RequiredSize => Size ?? throw new InputException("it needs an attractiveness; add ,size=A");
    }
}
