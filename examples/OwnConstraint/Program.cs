using Cohilp.Exact;
using Cohilp.Model;

// An invented town along one road.
var instance = new Instance(
    levels: [new Level(FixedCost: 20, AttractivenessCost: 1)],
    customers:
    [
        new("west", new(0, 0), [90]),
        new("centre", new(4, 0), [60]),
        new("east", new(9, 0), [120]),
        new("mill", new(11, 1), [30]),
    ],
    competitors: [new("rival", new(5, 1), Level: 1, Attractiveness: 25)]
);

var formulation = new Formulation(instance, FormulationKind.Convex);
Show("Free", new ScipSolver().SolveFormulation(formulation));

formulation.Model.Add("not_both", formulation.Open("west") + formulation.Open("east") <= 1);
Show("Not both west and east", new ScipSolver().SolveFormulation(formulation));

// Branch and bound is far quicker, and takes any linear constraint on which sites open.
Show("Not both west and east", new BranchAndBoundSolver().SolveFormulation(formulation));

static void Show(string title, SolveResult result) =>
    Console.WriteLine(
        $"{title}: {string.Join(" and ", result.Best?.Facilities.Select(store => store.Site) ?? [])}. {result}"
    );
