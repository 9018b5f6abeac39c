using System.Security.Cryptography;
using System.Text;

namespace Cohilp.Experiments.Comparing;

/// <summary>Names for the files that are kept about instances and solvers.</summary>
internal static class FileNames
{
    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>A name that is not plain gets a hash, so that no two share a file, also where letter case is ignored.</summary>
    public static string Safe(string name)
    {
        static char Plain(char c) => char.IsAsciiLetterOrDigit(c) || c is '-' or '.' ? char.ToLowerInvariant(c) : '_';
        var plain = string.Concat(name.Take(40).Select(Plain)).Trim('.');
        return plain == name && name.Length > 0 ? name : $"{plain}_{Hash(name)[..10]}";
    }
}
