using System.IO.Compression;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Certificates;

/// <summary>Writes a certificate while its tree grows. docs/certificate-format.md has the format. For one thread.</summary>
internal sealed class CertificateWriter : IDisposable
{
    private const byte Version = 2;

    // A higher quality takes longer than the tree does, for a few percent.
    private const int Quality = 4;

    private readonly Stream _file;
    private readonly BufferedStream _body;
    private bool _hasMixture;

    public CertificateWriter(Stream file, Market market)
    {
        _file = file;
        file.Write([.. Mark, Version]);
        _body = new BufferedStream(
            new BrotliStream(file, new BrotliCompressionOptions { Quality = Quality }, leaveOpen: true),
            1 << 20
        );

        Trees = new TreeWriter(_body.Write);

        LinearRow[] cliques = [.. market.Rules.Constraints.OfType<SpacingLimit>().SelectMany(spacing => spacing.Rows)];
        var head = Step.Data()
            .Whole(market.CustomerCount)
            .Whole(market.Stated.Sites.Length)
            .Whole(market.Levels)
            .Whole(cliques.Length);
        Array.ForEach(cliques, clique =>
            head.List([.. clique.Columns.Select(column => market.PlaceOf(column.Site)).Distinct()])
        );
        _body.Write(head.Bytes);
    }

    public TreeWriter Trees { get; }

    private static ReadOnlySpan<byte> Mark => "cohilp-certificate\n"u8;

    /// <summary>Where the worst future counts, the weights of the futures come before the tree. Only the first call writes them.</summary>
    public void WriteMixture(Market market)
    {
        foreach (var future in market.TakesWorstFuture && !_hasMixture ? market.Instance.Futures : [])
        {
            _body.Write(Step.Data().NotNegative(market.WeightOf(future)).Bytes);
        }

        _hasMixture = true;
    }

    /// <param name="market">The market.</param>
    /// <param name="layout">Null for no plan.</param>
    /// <param name="sizes">By site.</param>
    public void WritePlan(Market market, int[]? layout, double[] sizes)
    {
        var plan = Step.Data().Whole(layout is null ? 0 : 1);
        _body.Write((layout is null ? plan : plan.Stores(market, layout, sizes)).Bytes);
    }

    /// <summary>Without this, the file counts as cut short.</summary>
    public void Finish()
    {
        _body.Dispose();
        _file.Write(Mark);
    }

    public void Dispose() => _body.Dispose();
}
