using System.Runtime.InteropServices;
using Cohilp.Exact.ModelSolvers;

namespace Cohilp.Exact.Sbb;

/// <summary>
/// The few functions of HiGHS's C API that are needed, from the library that Google.OrTools ships. Its own wrapper cannot
/// give an LP a basis to start from.
/// </summary>
internal static partial class HighsApi
{
    public const int Error = -1;
    public const int RowWise = 2;
    public const int Maximise = -1;
    public const int Basic = 1;
    public const int Optimal = 7;
    public const int Infeasible = 8;
    public const int IterationLimit = 14;

    private const string Library = NativeLibraries.Highs;

    static HighsApi() => NativeLibraries.Load(Library);

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetFlag(nint highs, string name, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_passLp")]
    public static partial int PassLp(
        nint highs,
        int columns,
        int rows,
        int entries,
        int format,
        int sense,
        double offset,
        double[] objective,
        double[] lower,
        double[] upper,
        double[] least,
        double[] most,
        int[] starts,
        int[] indices,
        double[] values
    );

    [LibraryImport(Library, EntryPoint = "Highs_setBasis")]
    public static partial int SetBasis(nint highs, int[] columns, int[] rows);

    [LibraryImport(Library, EntryPoint = "Highs_getBasis")]
    public static partial int GetBasis(nint highs, [Out] int[] columns, [Out] int[] rows);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int GetStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs,
        [Out] double[] point,
        nint reduced,
        nint activities,
        [Out] double[] duals
    );
}
