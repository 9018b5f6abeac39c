using System.IO.Compression;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Certificates;

/// <summary>Writes a certificate while its tree grows. docs/certificate-format.md has the format. For one thread.</summary>
internal sealed class CertificateWriter : IDisposable
{
    private const byte Version = 1;

    // A higher quality takes longer than the tree does, for a few percent.
    private const int Quality = 4;

    // A box's name has a digit of five values for each level.
    private const int DigitsOfABox = 5;

    private readonly Stream _file;
    private readonly BufferedStream _body;
    private long _nextNumber;
    private bool _isInTree;

    public CertificateWriter(Stream file, Market market)
    {
        _file = file;
        file.Write([.. Mark, Version]);
        _body = new BufferedStream(
            new BrotliStream(file, new BrotliCompressionOptions { Quality = Quality }, leaveOpen: true),
            1 << 20
        );

        LinearRow[] cliques = [.. market.Rules.Constraints.OfType<SpacingLimit>().SelectMany(spacing => spacing.Rows)];
        var head = Data()
            .Whole(market.CustomerCount)
            .Whole(market.SiteCount)
            .Whole(market.Levels)
            .Whole(cliques.Length);
        Array.ForEach(cliques, clique => head.List([.. clique.Columns.Select(column => column.Site).Distinct()]));
        _body.Write(head.Bytes);
    }

    private static ReadOnlySpan<byte> Mark => "cohilp-certificate\n"u8;

    /// <summary>Begins a tree on a market.</summary>
    public void BeginTree(Market market)
    {
        _body.WriteByte(market.IsNearest ? (byte)1 : (byte)0);
        _nextNumber = market.IsNearest ? (long)Math.Pow(DigitsOfABox, market.Levels) : 1;
        _isInTree = true;
    }

    /// <summary>Writes what has been done at a node and below it, and forgets that.</summary>
    public void Write(NodeLog start)
    {
        var waiting = new Stack<NodeLog>([start]);
        while (waiting.TryPop(out var log))
        {
            foreach (var step in log.Steps)
            {
                _body.Write(Data().Whole((int)step.Kind).Whole(log.Number).Bytes);
                _body.Write(step.Bytes);
            }

            foreach (var child in log.Children)
            {
                child.Number = _nextNumber++;
                waiting.Push(child);
            }

            log.Steps.Clear();
            log.Children = [];
        }
    }

    /// <summary>Ends the tree. One that was never begun is a root without steps.</summary>
    public void EndTree()
    {
        _body.Write(_isInTree ? [(byte)StepKind.End] : [0, (byte)StepKind.End]);
        _isInTree = false;
    }

    /// <param name="market">The market.</param>
    /// <param name="layout">Null for no plan.</param>
    /// <param name="sizes">By site.</param>
    public void WritePlan(Market market, int[]? layout, double[] sizes)
    {
        var plan = Data().Whole(layout is null ? 0 : 1);
        _body.Write((layout is null ? plan : plan.Stores(market, layout, sizes)).Bytes);
    }

    /// <summary>Without this, the file counts as cut short.</summary>
    public void Finish()
    {
        _body.Dispose();
        _file.Write(Mark);
    }

    public void Dispose() => _body.Dispose();

    private static Step Data() => new(StepKind.End);
}
