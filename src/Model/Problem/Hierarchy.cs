namespace Cohilp.Model;

/// <summary>Which services a level offers, in both chains.</summary>
public enum Hierarchy
{
    /// <summary>Level h offers services 1 to h.</summary>
    Inclusive,

    /// <summary>Level h offers service h alone.</summary>
    Exclusive,
}
