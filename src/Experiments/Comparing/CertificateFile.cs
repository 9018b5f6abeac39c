using Cohilp.Checker;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Experiments.Comparing;

/// <summary>Certificates as files: written whole or not at all, and checked with the file's name in any error.</summary>
public static class CertificateFile
{
    /// <summary>Runs a solver that writes one. A full disk costs the certificate, but not the result.</summary>
    public static (T Result, InputException? Fault) Write<T>(string path, Func<Stream, T> solve)
        where T : class
    {
        T? result = null;
        try
        {
            AtomicFile.Write(path, file =>
            {
                using var patient = new PatientStream(file);
                result = solve(patient);
                patient.ThrowIfFailed();
            });
        }
        catch (InputException fault) when (result is not null)
        {
            return (result, fault);
        }

        return (result ?? throw new InvalidOperationException("The solver gave no result."), null);
    }

    /// <exception cref="InputException">The file cannot be read or followed.</exception>
    public static Verification Verify(Instance instance, string path, CancellationToken cancellation)
    {
        using var file = FileFaults.Guard(path, "read", () => File.OpenRead(path));
        return FileFaults.Guard(path, "read", () =>
            FileFaults.Within(path, () =>
                file.CanSeek
                    ? CertificateChecker.Verify(instance, file, cancellation)
                    : throw new InputException("a certificate must be an ordinary file")
            )
        );
    }

    /// <summary>Keeps the first fault of a write for later, and drops all that follows.</summary>
    private sealed class PatientStream(Stream inner) : MemoryStream
    {
        private IOException? _fault;

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void WriteByte(byte value) => Write([value]);

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                inner.Write(_fault is null ? buffer : []);
            }
            catch (IOException fault)
            {
                _fault ??= fault;
            }
        }

        public void ThrowIfFailed()
        {
            if (_fault is not null)
            {
                throw _fault;
            }
        }
    }
}
