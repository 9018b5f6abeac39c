using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Studies;

/// <summary>What a paper says of the machine that its runs were timed on. The host's name is left out, since studies get published.</summary>
internal static class Machine
{
    // An x86 processor spells its name in these three leaves of its identification.
    private const int FirstLeafOfName = unchecked((int)0x80000002);
    private const int LeavesOfName = 3;

    public static string Description { get; } =
        $"{Processor()}, {Wording.Count(Environment.ProcessorCount, "core")}, {RuntimeInformation.OSDescription}";

    private static string Processor()
    {
        if (!X86Base.IsSupported)
        {
            return $"{RuntimeInformation.ProcessArchitecture}";
        }

        int[] words =
        [
            .. Enumerable
                .Range(FirstLeafOfName, LeavesOfName)
                .Select(leaf => X86Base.CpuId(leaf, 0))
                .SelectMany(part => new[] { part.Eax, part.Ebx, part.Ecx, part.Edx }),
        ];
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim(' ', '\0');
    }
}
