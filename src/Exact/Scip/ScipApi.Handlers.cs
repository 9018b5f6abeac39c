using System.Runtime.InteropServices;

namespace Cohilp.Exact.Scip;

/// <summary>What a callback tells SCIP.</summary>
internal enum ScipResult
{
    DidNotFind = 3,
    Feasible = 4,
    Infeasible = 5,
    Cutoff = 7,
    Separated = 8,
    Branched = 13,
    SolveLp = 14,
}

// The functions that a constraint handler needs. A uint is one of SCIP's booleans.
internal static partial class ScipApi
{
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPincludeConshdlrBasic(
        nint scip,
        out nint handler,
        string name,
        string description,
        int enforcementPriority,
        int checkPriority,
        int eagerFrequency,
        uint needsConstraints,
        nint enforceLp,
        nint enforcePseudo,
        nint check,
        nint addLocks,
        nint data
    );

    [LibraryImport(Library)]
    public static partial int SCIPsetConshdlrSepa(
        nint scip,
        nint handler,
        nint separateLp,
        nint separateSolution,
        int frequency,
        int priority,
        uint delay
    );

    [LibraryImport(Library)]
    public static partial int SCIPaddVarLocksType(nint scip, nint variable, int type, int down, int up);

    [LibraryImport(Library)]
    public static partial int SCIPchgVarBranchPriority(nint scip, nint variable, int priority);

    [LibraryImport(Library)]
    public static partial int SCIPgetTransformedVar(nint scip, nint variable, out nint transformed);

    [LibraryImport(Library)]
    public static partial double SCIPvarGetLbLocal(nint variable);

    [LibraryImport(Library)]
    public static partial double SCIPvarGetUbLocal(nint variable);

    [LibraryImport(Library)]
    public static partial int SCIPgetSolVals(
        nint scip,
        nint solution,
        int count,
        nint[] variables,
        [Out] double[] values
    );

    [LibraryImport(Library)]
    public static partial int SCIPgetNLPBranchCands(nint scip);

    [LibraryImport(Library)]
    public static partial double SCIPgetPrimalbound(nint scip);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateEmptyRowConshdlr(
        nint scip,
        out nint row,
        nint handler,
        string name,
        double least,
        double most,
        uint isLocal,
        uint isModifiable,
        uint isRemovable
    );

    [LibraryImport(Library)]
    public static partial int SCIPaddVarsToRow(nint scip, nint row, int count, nint[] variables, double[] coefficients);

    [LibraryImport(Library)]
    public static partial int SCIPaddRow(nint scip, nint row, uint force, out uint isInfeasible);

    [LibraryImport(Library)]
    public static partial int SCIPreleaseRow(nint scip, ref nint row);

    [LibraryImport(Library)]
    public static partial int SCIPbranchVarVal(nint scip, nint variable, double at, nint down, nint equal, nint up);

    [LibraryImport(Library)]
    public static partial int SCIPcreateOrigSol(nint scip, out nint solution, nint heuristic);

    [LibraryImport(Library)]
    public static partial int SCIPsetSolVals(nint scip, nint solution, int count, nint[] variables, double[] values);

    [LibraryImport(Library)]
    public static partial int SCIPtrySolFree(
        nint scip,
        ref nint solution,
        uint printReason,
        uint completely,
        uint checkBounds,
        uint checkIntegrality,
        uint checkRows,
        out uint isStored
    );

    [LibraryImport(Library)]
    public static partial int SCIPsetHeuristics(nint scip, int setting, uint quiet);
}
