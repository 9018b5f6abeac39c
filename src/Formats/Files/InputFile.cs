using Cohilp.Model;

namespace Cohilp.Formats.Files;

/// <summary>Reads whole files, within the size limit.</summary>
public static class InputFile
{
    /// <summary>For a file that is held in memory.</summary>
    internal const long MaxBytes = 256 << 20;

    /// <summary>For a file that is read row by row: 80 bytes for each cell of the largest distance table.</summary>
    internal const long MaxStreamedBytes = 2048L << 20;

    internal static byte[] ReadBytes(Stream stream, string label, long limit)
    {
        using var content = new MemoryStream();
        var buffer = new byte[1 << 16];

        // A pipe has no length, so the limit is also watched while reading.
        for (var read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            content.Write(buffer, 0, read);
            if (content.Length > limit)
            {
                throw new InputException($"{label}: the file is larger than the limit of {limit >> 20} MB");
            }
        }

        return content.ToArray();
    }

    internal static string ReadText(StoredFile file, Action<string>? warn = null)
    {
        var bytes = file.ReadBytes();
        var encoding = TextEncodings.Of(new MemoryStream(bytes), file.Label, null, warn);
        return new StreamReader(new MemoryStream(bytes), encoding).ReadToEnd();
    }

    public static string ReadText(string path) => ReadText(StoredFile.OnDisk(path));
}
