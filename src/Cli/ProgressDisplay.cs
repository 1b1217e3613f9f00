using System.Diagnostics;

namespace Cutpoint.Cli;

/// <summary>One rewritten line on a terminal, and an occasional plain line in a log. Quick work shows nothing.</summary>
internal sealed class ProgressDisplay(TextWriter error, bool interactive) : IProgress<WorkProgress>, IDisposable
{
    private const string ClearLine = "\r\e[K";
    private const int BarWidth = 20;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private double due = interactive ? 0.5 : 5;
    private bool drawn;

    public void Report(WorkProgress value)
    {
        lock (gate)
        {
            var seconds = clock.Elapsed.TotalSeconds;
            if (seconds < due)
            {
                return;
            }
            due = seconds + (interactive ? 0.1 : 10);
            var steps = Text.Number(value.Done, "N0") + (value.Total is { } total ? $" of {Text.Number(total, "N0")}" : "");
            var line = $"{Text.Printable(value.Stage)}: {steps} ({Text.Number(seconds, "F0")} s)";
            // Without wrapping (mode 7), a long line cannot leave pieces behind.
            error.Write(interactive ? $"{ClearLine}\e[?7l{Bar(value)}{line}\e[?7h" : line + error.NewLine);
            drawn = interactive;
        }
    }

    public void Dispose()
    {
        if (drawn)
        {
            error.Write(ClearLine);
        }
    }

    private static string Bar(WorkProgress value) => value.Total is { } total and > 0
        ? $"[{new string('#', (int)(BarWidth * Math.Clamp(value.Done, 0, total) / total)).PadRight(BarWidth, '.')}] "
        : "";
}
