using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>The pull of some stores of ours on a row.</summary>
/// <param name="Log">The logarithm of its sum.</param>
/// <param name="IsAtPole">The lanes that have one of them at the pole of the decay.</param>
/// <param name="IsWeighed">The lanes that weigh any of them.</param>
internal readonly record struct ChainPull(Lanes Log, Lanes IsAtPole, Lanes IsWeighed)
{
    public static ChainPull Choose(Lanes mask, in ChainPull whereSet, in ChainPull elsewhere) =>
        new(
            Simd.Choose(mask, whereSet.Log, elsewhere.Log),
            Simd.Choose(mask, whereSet.IsAtPole, elsewhere.IsAtPole),
            Simd.Choose(mask, whereSet.IsWeighed, elsewhere.IsWeighed)
        );

    /// <summary>Their share against some pull, given as a logarithm.</summary>
    public Lanes Share(Lanes logOthers, Lanes othersAreAtPole)
    {
        var isUnopposed = Vector512.Equals(logOthers, -Simd.Infinity) | Vector512.AndNot(IsAtPole, othersAreAtPole);
        var share = Simd.Choose(isUnopposed, Lanes.One, Response.Rest(Vector512.Exp(logOthers - Log)));
        var isShutOut = Vector512.AndNot(othersAreAtPole, IsAtPole);
        return Vector512.AndNot(share & IsWeighed, isShutOut);
    }
}
