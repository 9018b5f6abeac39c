namespace Cohilp.Model.Solving;

/// <summary>A solver that can write a certificate.</summary>
public interface ICertifies
{
    /// <exception cref="SolverException">The solver cannot.</exception>
    static void Require(ISolver solver)
    {
        if (solver is not ICertifies)
        {
            throw new SolverException($"{solver.Name} writes no certificate. Use auto or bnb.");
        }
    }
}
