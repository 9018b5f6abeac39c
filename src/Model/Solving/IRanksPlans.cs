namespace Cohilp.Model.Solving;

/// <summary>A solver that can give the best few plans in one run.</summary>
public interface IRanksPlans;
