namespace Cutpoint.Cli;

/// <summary>Where a command writes: results to <paramref name="Out"/>, progress and errors to <paramref name="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a terminal, on which bars may be drawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    /// <summary>Runs long work and shows its progress on standard error.</summary>
    public T WithProgress<T>(Func<IProgress<WorkProgress>, T> work)
    {
        using var display = new ProgressDisplay(Error, IsInteractive);
        return work(display);
    }
}
