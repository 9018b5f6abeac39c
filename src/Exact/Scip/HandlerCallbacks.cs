using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using static Cohilp.Exact.Scip.ScipApi;

namespace Cohilp.Exact.Scip;

/// <summary>Lets SCIP call a <see cref="CutHandler"/>. It must be kept alive until SCIP is freed.</summary>
internal sealed class HandlerCallbacks
{
    private const int Failed = 0;

    // Integrality has the priority 0. We branch before it does, and check after it has.
    private const int Before = 1;
    private const int After = -1;

    private readonly List<Delegate> _alive = [];
    private ExceptionDispatchInfo? _failure;

    public HandlerCallbacks(nint scip, CutHandler cuts)
    {
        var enforce = Pointer<EnforceLp>(
            (nint _, nint own, nint _, int _, int _, uint _, out ScipResult result) =>
                Guard(() => cuts.Enforce(own), out result)
        );
        var pseudo = Pointer<EnforcePseudo>(
            (nint _, nint _, nint _, int _, int _, uint _, uint _, out ScipResult result) =>
                Guard(() => ScipResult.SolveLp, out result)
        );
        var check = Pointer<CheckSolution>(
            (nint _, nint _, nint _, int _, nint solution, uint _, uint _, uint _, uint _, out ScipResult result) =>
                Guard(() => cuts.CheckSolution(solution), out result)
        );
        var separate = Pointer<SeparateLp>(
            (nint _, nint own, nint _, int _, int _, out ScipResult result) =>
                Guard(() => cuts.Separate(own), out result)
        );
        var locks = Pointer<AddLocks>((_, _, _, type, positive, negative) => cuts.Lock(type, positive + negative));
        Check(
            SCIPincludeConshdlrBasic(
                scip,
                out var handler,
                "shares",
                "Benders cuts",
                Before,
                After,
                -1,
                0,
                enforce,
                pseudo,
                check,
                locks,
                0
            ),
            "adding the cuts"
        );
        Check(SCIPsetConshdlrSepa(scip, handler, separate, 0, frequency: 1, priority: 0, delay: 0), "adding the cuts");
    }

    private delegate int EnforceLp(
        nint scip,
        nint handler,
        nint constraints,
        int count,
        int useful,
        uint isInfeasible,
        out ScipResult result
    );

    private delegate int EnforcePseudo(
        nint scip,
        nint handler,
        nint constraints,
        int count,
        int useful,
        uint isInfeasible,
        uint isTooGood,
        out ScipResult result
    );

    private delegate int CheckSolution(
        nint scip,
        nint handler,
        nint constraints,
        int count,
        nint solution,
        uint integrality,
        uint rows,
        uint printReason,
        uint completely,
        out ScipResult result
    );

    private delegate int SeparateLp(
        nint scip,
        nint handler,
        nint constraints,
        int count,
        int useful,
        out ScipResult result
    );

    private delegate int AddLocks(nint scip, nint handler, nint constraint, int type, int positive, int negative);

    /// <summary>An exception cannot pass through SCIP, so it is kept until SCIP has returned.</summary>
    public void ThrowIfFailed() => _failure?.Throw();

    private nint Pointer<T>(T callback)
        where T : Delegate
    {
        _alive.Add(callback);
        return Marshal.GetFunctionPointerForDelegate(callback);
    }

    private int Guard(Func<ScipResult> callback, out ScipResult result)
    {
        result = ScipResult.Infeasible;
        try
        {
            result = callback();
            return Okay;
        }
        catch (Exception error)
        {
            _failure ??= ExceptionDispatchInfo.Capture(error);
            return Failed;
        }
    }
}
