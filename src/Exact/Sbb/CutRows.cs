using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>The rows of one node's LP: those that stay, and then the cuts. The basis is where its solve starts.</summary>
internal sealed record CutRows(SparseRow[] Permanent, SparseRow[] Cuts, Basis? Basis)
{
    public SparseRow[] All => [.. Permanent, .. Cuts];

    /// <summary>The cuts that bind in an optimal basis, and that basis without the others.</summary>
    public WarmStart Binding(Basis optimal)
    {
        bool Stays(int row) => row < Permanent.Length || optimal.Rows[row] != HighsApi.Basic;
        return new WarmStart(
            optimal with
            {
                Rows = [.. optimal.Rows.Where((_, row) => Stays(row))],
            },
            [.. Cuts.Where((_, cut) => Stays(Permanent.Length + cut))]
        );
    }
}
