using System.Runtime.ExceptionServices;

namespace Cutpoint.Numerics;

/// <summary>
/// The library's one way to use threads. Callers split work into chunks that depend on the problem alone and add the
/// results in order, so that no digit depends on the number of threads.
/// </summary>
internal static class Threads
{
    private static readonly AsyncLocal<int?> Chosen = new();

    [ThreadStatic]
    private static bool inside;

    /// <summary>The most threads that one loop uses: all cores, unless set for the current flow of work.</summary>
    public static int Limit
    {
        get => Chosen.Value ?? Environment.ProcessorCount;
        set => Chosen.Value = value;
    }

    /// <summary>Runs body(0) to body(count - 1). A loop inside another runs on its caller's thread.</summary>
    public static void For(int count, Action<int> body, CancellationToken cancellation = default) =>
        For(count, body, worthwhile: true, cancellation);

    /// <summary>As the other overload, but on the caller's thread unless the work is worth waking another.</summary>
    public static void For(int count, Action<int> body, bool worthwhile, CancellationToken cancellation = default)
    {
        var workers = inside || !worthwhile ? 1 : Math.Min(count, Limit);
        if (workers <= 1)
        {
            for (var i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(i);
            }
            return;
        }

        var next = -1;
        try
        {
            Parallel.For(0, workers, (_, loop) =>
            {
                inside = true;
                try
                {
                    for (int i; !loop.IsExceptional && (i = Interlocked.Increment(ref next)) < count;)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        body(i);
                    }
                }
                finally
                {
                    inside = false;
                }
            });
        }
        catch (AggregateException error)
        {
            // Callers catch InputException and OperationCanceledException, not their wrapper.
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    /// <summary>As the other overload, reporting each result as a step of a stage.</summary>
    public static T[] Map<T>(int count, Func<int, T> body, string stage, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var done = 0;
        return Map(count, i =>
        {
            var result = body(i);
            progress?.Report(new WorkProgress(stage, Interlocked.Increment(ref done), count));
            return result;
        }, cancellation);
    }

    /// <summary>The results of body(0) to body(count - 1), in order.</summary>
    public static T[] Map<T>(int count, Func<int, T> body, CancellationToken cancellation = default)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i), cancellation);
        return results;
    }
}
