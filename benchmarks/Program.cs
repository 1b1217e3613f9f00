using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Cutpoint.Benchmarks;

// dotnet run -c Release --project benchmarks -- --filter '*Mixed*'     BenchmarkDotNet, for any public class here
// dotnet run -c Release --project benchmarks -- fit FILE FORMULA ...   one timed fit, as peers/fixed.R prints it
// dotnet run -c Release --project benchmarks -- peak [N]               the dense kernels as a share of this machine's FMA peak
// dotnet run -c Release --project benchmarks -- crossed 7|8 FILE.csv   one timed mixed fit, as peers/mixed.R prints it
// dotnet run -c Release --project benchmarks -- sampler                the Bayesian sampler's effective draws a second
switch (args)
{
    case ["sampler"]:
        SamplerRate.Report(Path.Combine("reference", "data", "partial-odds.csv"));
        break;
    case ["fit", var file, var formula, .. var options]:
        FitTiming.Report(file, formula, options);
        break;
    case ["peak", .. var size]:
        FmaPeak.Report(size is [var n] ? int.Parse(n, System.Globalization.CultureInfo.InvariantCulture) : 8000);
        break;
    case ["crossed", var model and ("7" or "8"), var path, .. var columns]:
        CrossedTiming.Report(model, path, columns);
        break;
    default:
        // In this process, so that a run needs no second build.
        var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault();
        BenchmarkSwitcher.FromAssembly(typeof(FmaPeak).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
        break;
}
