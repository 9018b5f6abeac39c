using Cohilp.Exact;
using Cohilp.Experiments;
using Cohilp.Formats;
using OwnHeuristic;

if (args is [var markets, var folder])
{
    // `cohilp study run` can add other solvers to the same folder, and `cohilp study report` makes the tables.
    var instances = Directory.GetFiles(markets, "*.json").Order().Select(file => InstanceFile.Read(file));
    var runs = new Study(folder, [.. instances], [new GreedySolver()]).Run();
    Console.WriteLine($"{runs} runs are stored in {folder}.");
}
else
{
    var instance = InstanceGenerator.Thesis(size: 50, number: 2);
    Console.WriteLine(Comparison.Run(instance, new BranchAndBoundSolver(), [new GreedySolver()]));
}
