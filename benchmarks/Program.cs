using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Cohilp.Benchmarks;
using Cohilp.Experiments.Tables;

const string usage = """
    dotnet run -c Release --project benchmarks -- [SECTION] [FILE...]

    Without a section it runs all but open, commands and kernels.
    Files replace a section's generated instances; a .txt file is CFLPLCR.
      thesis   bnb and search on the thesis's 96 problems
      markets  search and auto on markets of 150 to 1,000 sites
      seeds    auto on five seeds of each kind of market
      chains   auto on chains under Huff choice, of fixed and of chosen sizes
      rules    auto on chains whose stores may change, under rules and a limit on loss
      limited  auto where customers weigh a few stores
      audit    bnb with the best plan followed through its tree
      certify  the time and size of certificates, and the time to verify them
      open     takes a folder of published files, and certifies and verifies the instances that were open
      moves    how fast a working plan prices moves
      scip     bnb beside SCIP on the convex formulation
      outlook  auto on chains under futures, their worst, and phases
      futures  bnb beside SCIP on the mean of ten futures
      highs    auto beside HiGHS on the textbook MILP (one level, fixed attractiveness)
      covering auto beside HiGHS on maximal covering
      commands takes the installed cohilp, and times each command beside the library
      cores    one thread beside two
      scale    time, gap and memory as the market grows tenfold, up to 100,000 customers
      limits   how far past its time limit each solver ends, on the largest markets
      fitting  a calibration of 100,000 customers, 1,000 stores and a million visits
      anchor   anchoring and back-testing 1,000 stores on 100,000 customers
      reading  time and memory for a long table of distances
      roads    travel times on a million junctions, beside plain Dijkstra and, with osmium on the PATH too, Routino
      map      what-ifs and frames of the live map, in Chromium
      kernels  BenchmarkDotNet cases, scalar beside vector
    """;

var sections = new Dictionary<string, Func<Instance[]?, TextTable>>
{
    ["thesis"] = Sections.Thesis,
    ["markets"] = Sections.Markets,
    ["seeds"] = Seeds.Section,
    ["chains"] = Proofs.Chains,
    ["rules"] = Proofs.Rules,
    ["limited"] = Proofs.Limited,
    ["audit"] = Proofs.Audits,
    ["certify"] = Certificates.Suite,
    ["moves"] = Moves.Section,
    ["scip"] = Sections.BesideScip,
    ["outlook"] = Outlooks.Section,
    ["futures"] = Outlooks.BesideScip,
    ["highs"] = Sections.BesideHighs,
    ["covering"] = Covering.Section,
    ["cores"] = Sections.Cores,
    ["scale"] = Sections.Scale,
    ["fitting"] = Fitting.LargeSurvey,
    ["anchor"] = Fitting.LargeChain,
    ["reading"] = Reading.LongTables,
    ["roads"] = Travel.Section,
    ["map"] = LiveMap.Section,
    ["limits"] = Sections.TimeLimits,
};
if (args is ["kernels"])
{
    BenchmarkRunner.Run<Kernels>(
        DefaultConfig
            .Instance.AddJob(Job.ShortRun.WithIterationCount(15).WithToolchain(InProcessEmitToolchain.Instance))
            .WithArtifactsPath("artifacts/kernels")
    );
    return 0;
}

if (args is [var first, ..] and not ["open" or "commands", _] && !sections.ContainsKey(first))
{
    Console.Error.WriteLine(usage);
    return 2;
}

try
{
    if (args is ["open", var data])
    {
        Console.WriteLine(Certificates.OfOpenInstances(data).ToMarkdown());
        return 0;
    }

    if (args is ["commands", var program])
    {
        Console.WriteLine(Commands.Section(Path.GetFullPath(program)).ToMarkdown());
        return 0;
    }

    Instance[] given =
    [
        .. args.Skip(1)
            .SelectMany(path => InstanceFile.Expand(path))
            .Select(path =>
                Path.GetExtension(path) == ".txt" ? InstanceFile.ReadCflplcr(path) : InstanceFile.Read(path)
            ),
    ];
    Sections.WarmUp();
    foreach (var name in args.Length > 0 ? [args[0]] : sections.Keys.ToArray())
    {
        Console.WriteLine(sections[name](given.Length > 0 ? given : null).ToMarkdown());
    }

    return 0;
}
catch (Exception error) when (error is InputException or SolverException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
