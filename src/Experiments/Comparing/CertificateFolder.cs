using System.Diagnostics;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Formats.Json;
using Cohilp.Model;

namespace Cohilp.Experiments.Comparing;

/// <summary>
/// A certificate for each instance, and beside it what the checker found. Each comes from a run of its own, so that writing
/// it distorts no time that is compared.
/// </summary>
public sealed class CertificateFolder(string path)
{
    public string CertificateOf(string instance) => Path.Combine(path, $"{FileNames.Safe(instance)}.cert");

    public bool Has(string instance) => File.Exists(CertificateOf(instance)) && File.Exists(FindingsOf(instance));

    /// <summary>Solves, checks and keeps. A run that is cancelled keeps no findings.</summary>
    /// <exception cref="InputException">The folder cannot be written.</exception>
    public void Add(Instance instance, ISolver solver, SolveOptions options, CancellationToken cancellation)
    {
        var findings = FindingsOf(instance.Name);
        var certificate = CertificateOf(instance.Name);
        AtomicFile.CheckWritable(certificate);
        FileFaults.Guard(findings, "removed", () => File.Delete(findings));
        var (_, fault) = CertificateFile.Write(certificate, file =>
            solver.Solve(instance, options with { Certificate = file }, cancellation)
        );
        if (fault is not null)
        {
            throw fault;
        }

        try
        {
            cancellation.ThrowIfCancellationRequested();
            var clock = Stopwatch.StartNew();
            var found = CertificateFile.Verify(instance, certificate, cancellation);
            var hash = FileNames.Hash(InstanceFile.ToJson(instance));
            AtomicFile.WriteText(
                findings,
                VerificationJson.Of(instance, found, Reference.HitWithin, clock.Elapsed.TotalSeconds, hash)
            );
        }
        catch (OperationCanceledException)
        {
            // The runs that are done are still to be reported.
        }
    }

    /// <summary>Marks an optimum if the checker has proved the same value for the same instance.</summary>
    internal Reference? Marked(Reference? reference, string instance, string instanceHash)
    {
        if (reference is not { Kind: ReferenceKind.Optimum } || !Has(instance))
        {
            return reference;
        }

        bool Confirms(JsonValue findings) =>
            findings.OfFormat(VerificationJson.Format)["instanceHash"].Text() == instanceHash
            && findings["status"].OneOf<SolveStatus>() == SolveStatus.Optimal
            && reference.Scale.Between(findings["bound"].Number(), reference.Value) is { } gap
            && Math.Abs(gap) <= Reference.HitWithin;
        return reference with { IsVerified = JsonValue.ReadFile(FindingsOf(instance), Confirms) };
    }

    private string FindingsOf(string instance) => $"{CertificateOf(instance)}.json";
}
