namespace Cohilp.Model.Solving;

/// <summary>A solver that can have its code compiled before a run of it is timed.</summary>
public interface IRehearses
{
    /// <summary>Does nothing that a user could see.</summary>
    void Rehearse(Rehearsal rehearsal);
}
