namespace Cohilp.Model.Support;

/// <summary>Running out of memory, which the runtime reports in several wrappings.</summary>
public static class Memory
{
    /// <summary>Gives back all that can be, so that a small answer can still be made and written.</summary>
    internal static void Release() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    public static bool IsExhausted(Exception? error) =>
        error switch
        {
            null => false,
            OutOfMemoryException => true,
            AggregateException many => many.InnerExceptions.Any(IsExhausted),
            _ => IsExhausted(error.InnerException),
        };
}
