using System.Runtime.InteropServices;
using Cohilp.Model;

namespace Cohilp.Exact.ModelSolvers;

/// <summary>Finds the native libraries that OR-Tools ships, and says what to do when they do not load.</summary>
internal static class NativeLibraries
{
    public const string Scip = "scip";
    public const string Highs = "highs";

    // An assembly can have only one resolver.
    static NativeLibraries() =>
        NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) =>
            name is Scip or Highs ? Load(name) : 0
        );

    /// <exception cref="SolverException">It does not load.</exception>
    public static nint Load(string library)
    {
        var (solver, export, windows, mac, linux) =
            library == Scip
                ? ("scip", "SCIPreadProb", "libscip.dll", "libscip.10.0.dylib", "libscip.so.10.0")
                : ("sbb", "Highs_passLp", "highs.dll", "libhighs.1.dylib", "libhighs.so.1");
        var file =
            OperatingSystem.IsWindows() ? windows
            : OperatingSystem.IsMacOS() ? mac
            : linux;
        return
            NativeLibrary.TryLoad(file, typeof(NativeLibraries).Assembly, null, out var handle)
            && NativeLibrary.TryGetExport(handle, export, out _)
            ? handle
            : throw Unavailable(solver, $"{file} of Google.OrTools", RuntimeInformation.RuntimeIdentifier);
    }

    public static SolverException Unavailable(string solver, string library, string platform)
    {
        // On Windows the libraries are nearly always there, and what they link to is not.
        var remedy = platform switch
        {
            "win-arm64" => "OR-Tools has none for Windows on Arm. Run Cohilp on the x64 edition of .NET",
            "win-x64" =>
                "It needs the Microsoft Visual C++ Redistributable for x64, version 14.44 or later. Install that",
            _ => "Reinstall Cohilp",
        };
        return new SolverException(
            $"{solver} is unavailable: {library} cannot be loaded on this system. "
                + $"{remedy}, or use bnb, which does not need it."
        );
    }
}
