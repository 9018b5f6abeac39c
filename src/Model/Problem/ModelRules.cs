namespace Cohilp.Model;

/// <summary>The rules of the model that not every solver takes.</summary>
[Flags]
public enum ModelRules
{
    /// <summary>The thesis's model, with any site rules, counts, distances and decay.</summary>
    None = 0,

    /// <summary>Three or four levels.</summary>
    ManyLevels = 1,

    /// <summary>A customer weighs more than one of our facilities.</summary>
    SeveralOfOurs = 2,

    /// <summary>A customer weighs more than one of the competitor's.</summary>
    SeveralOfTheirs = 4,

    /// <summary>Some demand goes to neither chain.</summary>
    OutsideOption = 8,

    /// <summary>A site, a level or a competitor has an appeal other than 1.</summary>
    Appeal = 16,

    /// <summary>Pull is not in proportion to attractiveness.</summary>
    AttractivenessExponent = 32,

    /// <summary>The five rules above.</summary>
    AnyChoice = SeveralOfOurs | SeveralOfTheirs | OutsideOption | Appeal | AttractivenessExponent,

    /// <summary>A site states its own attractiveness.</summary>
    OwnAttractiveness = 64,

    /// <summary>Each store's attractiveness is chosen by itself.</summary>
    PerStoreSizing = 128,

    /// <summary>A limit on the number of new stores.</summary>
    MaxNew = 256,

    /// <summary>A limit on their investment.</summary>
    Budget = 512,

    /// <summary>The competitor replies.</summary>
    Reaction = 1024,

    /// <summary>A store of today may close, or be replaced.</summary>
    ChangesToStores = 2048,

    /// <summary>A least number of new stores.</summary>
    MinNew = 4096,

    /// <summary>Limits on weighted counts of the stores.</summary>
    StoreRules = 8192,

    /// <summary>A least distance between our stores.</summary>
    Spacing = 16384,

    /// <summary>A limit on what today's stores may lose.</summary>
    MaxLoss = 32768,

    /// <summary>A customer weighs the nearest few stores of both chains together.</summary>
    Together = 65536,

    /// <summary>A customer weighs no store beyond some distance.</summary>
    MaxDistance = 131072,

    /// <summary>A customer has a decay exponent of its own.</summary>
    OwnDecay = 262144,

    /// <summary>Customers weigh the stores' attributes.</summary>
    Attributes = 524288,

    /// <summary>A new store takes one of several designs.</summary>
    Designs = 1048576,

    /// <summary>We keep only a part of revenue.</summary>
    Margin = 2097152,

    /// <summary>The market may turn out in several ways.</summary>
    Futures = 4194304,

    /// <summary>Profit is a net present value, or a place comes in a later year.</summary>
    Years = 8388608,

    /// <summary>Every rule, also those that a later release adds.</summary>
    All = ~0,
}
