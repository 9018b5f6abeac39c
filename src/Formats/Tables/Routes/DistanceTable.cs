using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>
/// Reads a long or a wide table of distances into a matrix. It streams the rows: the first ones suggest the direction
/// and the decimal mark, and the table is read again only if the whole shows that either was wrong.
/// </summary>
internal sealed class DistanceTable
{
    private const int SampledRows = 2 * HeaderRows.Within;

    // A competitor at a site's own place may be rounded differently, but not by more than this share of a coordinate.
    private const double SamePlaceWithin = 1e-5;

    private readonly TableContext _context;
    private readonly TableSource _source;
    private readonly PlaceIds _ids;
    private readonly DistanceLayout _layout;
    private readonly DistanceMatrix _matrix;
    private readonly MissingCodes _codes;
    private readonly string _delimiter;
    private readonly bool _isLayer;
    private readonly bool _suggestsComma;

    public DistanceTable(TableContext context, TableSource source, PlaceIds ids)
    {
        _context = context;
        _source = source;
        _ids = ids;
        _codes = new MissingCodes(context.Settings, "distances");
        if (context.Settings["distances.where"] is { } where)
        {
            throw where.Fault("the distances cannot be filtered; filter the customers or the stores");
        }

        var cells = (long)ids.Customers.Ids.Length * (ids.Sites.Ids.Length + ids.Competitors.Ids.Length);
        if (cells > Limits.MatrixCells)
        {
            throw new InputException(
                Invariant($"{source.Label}: a matrix of {cells:N0} cells is past the limit of {Limits.MatrixCells:N0}")
            );
        }

        using var rows = Open();
        var sample = rows.Take(SampledRows);
        if (sample.Count == 0)
        {
            throw new InputException($"{source.Label}: the table is empty; it needs a header row");
        }

        _delimiter = rows.Delimiter;
        _isLayer = rows.HasFixedHeader;
        _suggestsComma = sample.Exists(row =>
            row.Cells.Any(cell => NumberText.Evidence(cell.Text) == DecimalMark.Comma)
        );
        _layout = new LayoutFinder(context, source.Label, ids, sample, _isLayer).Find();
        _matrix = new DistanceMatrix(ids);
        if (sample.Count == _layout.FirstData && cells > 0)
        {
            throw Fault(
                _layout.Header.Number,
                null,
                "there are no distances below the header; fill the table in, or remove it to use coordinates"
            );
        }
    }

    /// <summary>The distances, and their source and unit for the account.</summary>
    public (Distances Distances, string Description) Read(bool geographic)
    {
        var mark = _suggestsComma ? DecimalMark.Comma : DecimalMark.Point;
        var glance = Pass(isReversed: false, mark, matrix: null);
        var pass = Pass(glance.FittingOtherWay > glance.Fitting, mark, _matrix);
        if (pass.FittingOtherWay > pass.Fitting || (pass.IsReversed && pass.FittingOtherWay == pass.Fitting))
        {
            _matrix.Clear();
            pass = Pass(!pass.IsReversed, mark, _matrix);
        }

        if (ProvedMark(pass.Cells) is { } proved && proved != mark)
        {
            mark = proved;
            _matrix.Clear();
            pass = Pass(pass.IsReversed, mark, _matrix);
        }

        var hasGaps = pass.FittingOtherWay > 0 && _matrix.CountUnreachable() > 0;
        var returns = hasGaps ? Pass(!pass.IsReversed, mark, _matrix, fillsGaps: true).Stored : 0;
        var doubts = new DistanceDoubts(_context, _ids, _matrix, Warn);
        if (pass.FittingOtherWay > 0)
        {
            doubts.CompleteTriangle(() => Pass(!pass.IsReversed, mark, new DistanceMatrix(_ids)).Matrix ?? _matrix);
        }

        _matrix.ShareWithReplacements();
        AskAboutTwins(_matrix.ShareTwins());
        AskAboutAbsent();
        doubts.CompleteDiagonal();
        if (!_codes.AreStated)
        {
            doubts.AskAboutCodes(_source.Label, geographic);
        }

        WarnOfReadings(pass, returns);
        WarnOfGaps();
        DescribeColumns(pass);
        return (_matrix.Finish(geographic), Describe(pass, returns));
    }

    private RowCursor Open() => _context.Open(_source, text =>
        {
            var key = Spelling.Key(text);
            var isHeader =
                DistanceHeaders.IsOrigin(key)
                || DistanceHeaders.IsDestination(key)
                || DistanceHeaders.SureMeasures.Contains(key);

            // Halves of a number with a decimal comma could pass for numbered places.
            return isHeader
                || (_ids[text].IsKnown && !NumberText.IsNumber(new Cell(text)))
                || Columns.ByTable["distances"].Any(column => _context.Settings.HeaderFor("distances", column) == text);
        });

    private DistancePass Pass(bool isReversed, DecimalMark mark, DistanceMatrix? matrix, bool fillsGaps = false)
    {
        var pass = new DistancePass(_layout, _ids, Fault)
        {
            IsReversed = isReversed,
            Cells = new DistanceCells(mark, _codes, (row, column, cause) => Fault(row, column, cause)),
            Matrix = matrix,
            FillsGaps = fillsGaps,
        };
        using var rows = Open();
        pass.Run(rows, matrix is null ? SampledRows : int.MaxValue);
        return pass;
    }

    private DecimalMark? ProvedMark(DistanceCells cells)
    {
        if (cells.InDoubt is not var (row, column, text))
        {
            return null;
        }

        var mark = _context.Marks.Decide(cells.Evidence, _source.Label, _delimiter, text, cause =>
            Fault(row, column, cause)
        );
        return cells is { Evidence: DecimalMark.None, HasWholeNumbers: true }
            ? _context.Marks.AmongWholeNumbers(mark, _source.Label, text)
            : mark;
    }

    private InputException Fault(int row, int? column, string cause)
    {
        var header = column is { } index ? _layout.NameOf(index) : null;
        return new($"{TableContext.Place(_source.Label, _isLayer, row, header)}: {cause}");
    }

    private void Warn(string warning) => _context.Account.Warn($"{_source.Label}: {warning}");

    // Two lists that are each numbered from 1 share ids by chance, and coordinates can show that too.
    private void AskAboutTwins(List<(int Site, int Competitor)> twins)
    {
        bool IsDoubtful((int Site, int Competitor) twin) =>
            (_ids.SitePoints[twin.Site], _ids.CompetitorPoints[twin.Competitor]) is ({ } site, { } rival)
                ? double.Hypot(site.X - rival.X, site.Y - rival.Y) > SamePlaceWithin * double.Hypot(site.X, site.Y)
                : NumberText.IsNumber(new Cell(_ids.Sites.Ids[twin.Site]));

        string[] doubtful = [.. twins.Where(IsDoubtful).Select(twin => _ids.Sites.Ids[twin.Site])];
        if (doubtful.Length > 0 && _context.Settings["distances.twins"] is null)
        {
            _context.Account.Ask(
                $"{_source.Label}: a site and a competitor share the id {Account.SomeQuoted(doubtful)}, so they would get the same distances. "
                    + $"For two places, write {Columns.CompetitorPrefix}{Wording.Printable(doubtful[0])} for the competitor.",
                new Remedy("they are one place", "distances.twins", "keep")
            );
        }
    }

    private void WarnOfReadings(DistancePass pass, long returns)
    {
        if (pass.IsReversed && Spelling.Key(_layout.Header[_layout.From].Text) == "customer")
        {
            Warn("its column \"customer\" holds the facilities, so customers and facilities are read swapped.");
        }

        if (returns > 0)
        {
            Warn(
                $"{Wording.Count(returns, "pair")} given only in the other direction, and taken to be as far both ways."
            );
        }

        if (pass.Cells.Marker is { } marker)
        {
            Warn(Invariant($"{marker} is read as no route, which is what routing tools mean by it."));
        }

        if (pass.Cells is { HasDurations: true, HasNumbers: true })
        {
            Warn("it has both durations and plain numbers; the numbers are taken to be minutes too.");
        }

        foreach (var column in UnusedColumns().Where(IsOfTheModel))
        {
            _context.Account.Ask(
                $"{_source.Label}: its column {_layout.NameOf(column)} is not read. Attractiveness and costs belong in the tables of sites and competitors.",
                _context.Settings.Ignoring("distances", _layout.Header[column].Text)
            );
        }

        if (pass.TotalRows.Count > 0)
        {
            Warn(
                $"left out row {Account.Some(pass.TotalRows.Select(row => Invariant($"{row}")))}, "
                    + "as the Total of the rows above."
            );
        }
    }

    private void WarnOfGaps()
    {
        if (_matrix.CountUnreachable() is > 0 and var missing)
        {
            Warn(
                $"{Wording.Count(missing, "pair")} of customer and facility without a distance, taken as unreachable."
            );
        }
    }

    // Tools leave out the pairs beyond a cutoff. But a place that the table never mentions was most likely not given to them.
    private void AskAboutAbsent()
    {
        if (
            _matrix.Facilities > 0
            && _context.Settings["distances.unreachable"] is null
            && _matrix.NeverMentioned().ToArray() is [_, ..] absent
        )
        {
            _context.Account.Ask(
                $"{_source.Label}: it has no distances for {Account.SomeQuoted(absent)}, so {Wording.Count(absent.Length, "place")} would drop out of the market. Add them, or check those ids.",
                new Remedy("they are out of reach", "distances.unreachable", "keep")
            );
        }
    }

    private void DescribeColumns(DistancePass pass)
    {
        var (first, second) = pass.IsReversed ? ("facility", "customer") : ("customer", "facility");
        var lines = _context.Account.Columns;
        lines.Add($"distances.{first}: column {_layout.NameOf(_layout.From)}");
        var source = _layout.To is { } to
            ? $"column {_layout.NameOf(to)}"
            : $"the headers of {Wording.Count(_layout.Columns.Length, "column")}";
        lines.Add($"distances.{second}: {source}");
        if (_layout.To is not null)
        {
            lines.Add($"distances.distance: column {_layout.NameOf(_layout.Measure)}");
        }

        lines.AddRange(UnusedColumns().Select(column => $"distances: column {_layout.NameOf(column)} is ignored"));
    }

    private bool IsOfTheModel(int column) =>
        _layout.Header[column].Text is var header
        && (Columns.SoundsLikeTheModel(header) || Spelling.Key(header) == "size")
        && !_context.Settings.Ignores("distances", header);

    private IEnumerable<int> UnusedColumns()
    {
        int[] used = _layout.To is { } to
            ? [to, _layout.Measure]
            : [.. _layout.Columns.Select(column => column.Column)];
        return Enumerable.Range(0, _layout.Header.Width).Except([_layout.From, .. used]);
    }

    private string Describe(DistancePass pass, long returns)
    {
        var shape = _layout.To is null ? "wide" : "long";
        var direction = pass.IsReversed ? "from facility to customer" : "from customer to facility";
        var unit =
            pass.Cells.HasDurations ? "minutes"
            : _layout.To is null ? "the table's own unit"
            : $"the unit of column {_layout.NameOf(_layout.Measure)}";
        var unneeded = pass.Pairs - pass.Fitting - returns;
        string?[] ignored =
        [
            UnusedColumns().Any() ? $"column {Account.Some(UnusedColumns().Select(_layout.NameOf))}" : null,
            unneeded > 0 ? Wording.Count(unneeded, "other pair") : null,
        ];
        var rest = ignored.Any(part => part is not null)
            ? $"; ignored {string.Join(" and ", ignored.OfType<string>())}"
            : "";
        var pairs = Wording.Count(pass.Stored + returns, "pair");
        return $"{pairs} from {_source.Label} ({shape}, {direction}), in {unit}{rest}";
    }
}
