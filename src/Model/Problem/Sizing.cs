namespace Cohilp.Model;

/// <summary>How attractiveness is chosen for the sites that do not state their own.</summary>
public enum Sizing
{
    /// <summary>The facilities of a level share one value, which does not fall with level.</summary>
    PerLevel,

    /// <summary>Each facility has its own value, within its level's limits.</summary>
    PerStore,
}
