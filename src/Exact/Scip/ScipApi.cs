using System.Runtime.InteropServices;
using Cohilp.Exact.ModelSolvers;
using Cohilp.Model;

namespace Cohilp.Exact.Scip;

/// <summary>The few functions of SCIP's C API that are needed, from the library that Google.OrTools ships.</summary>
internal static partial class ScipApi
{
    public const double Infinity = 1e20;
    private const string Library = NativeLibraries.Scip;
    public const int Okay = 1;
    public const int Off = 3;
    public const int LpError = -6;
    private const int NoMemory = -1;

    static ScipApi() => NativeLibraries.Load(Library);

    public static void Check(int code, string doing)
    {
        if (code == NoMemory)
        {
            throw new InsufficientMemoryException();
        }

        if (code != Okay)
        {
            throw new SolverException($"SCIP failed while {doing} (return code {code}). Use bnb.");
        }
    }

    [LibraryImport(Library)]
    public static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPfree(ref nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPincludeDefaultPlugins(nint scip);

    [LibraryImport(Library)]
    public static partial void SCIPsetMessagehdlrQuiet(nint scip, uint quiet);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetRealParam(nint scip, string name, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetIntParam(nint scip, string name, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetBoolParam(nint scip, string name, uint value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPreadProb(nint scip, string file, string? extension);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPreadSol(nint scip, string file);

    [LibraryImport(Library)]
    public static partial int SCIPsolve(nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPinterruptSolve(nint scip);

    [LibraryImport(Library)]
    public static partial double SCIPgetDualbound(nint scip);

    [LibraryImport(Library)]
    public static partial long SCIPgetNTotalNodes(nint scip);

    [LibraryImport(Library)]
    public static partial nint SCIPgetBestSol(nint scip);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint SCIPfindVar(nint scip, string name);

    [LibraryImport(Library)]
    public static partial double SCIPgetSolVal(nint scip, nint solution, nint variable);

    [LibraryImport(Library)]
    public static partial void SCIPmessageSetErrorPrinting(nint printer, nint data);
}
