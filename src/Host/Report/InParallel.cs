namespace ActorSsd.Host.Report;

internal static class InParallel
{
    /// <summary>Bounds the memory that waiting results take, however many cores there are.</summary>
    public const int BatchSize = 8;

    /// <summary>
    /// Like Select, but converts a batch at a time on several cores. Results and failures still come in order, so which of two
    /// damaged files is named does not depend on timing.
    /// </summary>
    public static IEnumerable<TResult> SelectInParallel<T, TResult>(this IEnumerable<T> items, Func<T, TResult> convert) =>
        items.Chunk(BatchSize).SelectMany(batch =>
        {
            Task<TResult>[] tasks = [.. batch.Select(item => new Task<TResult>(() => convert(item)))];
            Parallel.ForEach(tasks, task => task.RunSynchronously(TaskScheduler.Default));
            return tasks.Select(task => task.GetAwaiter().GetResult());
        });
}
