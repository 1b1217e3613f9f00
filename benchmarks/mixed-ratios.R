# Times TMB and Cutpoint on the three mixed problems, with standard errors, and prints the ratios.
# usage, from the repository's root, after a Release build: Rscript benchmarks/mixed-ratios.R [model7,model8,insteval]
# "fit" leaves out starting, reading and compiling on both sides. "cold" is the whole process, from its start to its exit:
# `cutpoint fit` against Rscript with TMB's template already compiled.
# CUTPOINT and BENCHMARKS name the two commands; set CUTPOINT=cutpoint to time the installed tool.
cutpoint <- Sys.getenv("CUTPOINT", "dotnet src/Cli/bin/Release/net10.0/cutpoint.dll")
benchmarks <- Sys.getenv("BENCHMARKS", "dotnet benchmarks/bin/Release/net10.0/Benchmarks.dll")
problems <- list(
  model7 = list(model = 7, levels = 150, formula = "y ~ factor(a) + (1 | b)", goal = 25),
  model8 = list(model = 8, levels = 450, formula = "y ~ (1 | a) + (1 | b)", goal = 100),
  insteval = list(model = 8, file = "reference/data/insteval.csv", columns = "y s d", formula = "y ~ (1 | s) + (1 | d)", goal = 20))
if (length(commandArgs(TRUE))) problems <- problems[strsplit(commandArgs(TRUE)[1], ",")[[1]]]

run <- function(...) {
  seconds <- system.time(output <- system(paste(...), intern = TRUE))[["elapsed"]]
  stopifnot(is.null(attr(output, "status")))
  c(jsonlite::fromJSON(paste(output, collapse = "")), process = seconds)
}

simulate <- function(model, levels) {
  file <- tempfile(fileext = ".csv")
  stopifnot(system(paste0(cutpoint, " simulate model", model, " --levels ", levels, " --out ", file), ignore.stdout = TRUE) == 0)
  file
}

invisible(run("Rscript benchmarks/peers/mixed.R tmb 8", simulate(8, 10))) # Compiles the template.
rows <- lapply(problems, function(p) {
  file <- if (is.null(p$file)) simulate(p$model, p$levels) else p$file
  tmb <- run("Rscript benchmarks/peers/mixed.R tmb", p$model, file, p$columns)
  ours <- run(benchmarks, "crossed", p$model, file, p$columns)
  cold <- median(replicate(5, run(cutpoint, "fit", file, shQuote(p$formula), "--json")$process))
  stopifnot(abs(ours$logLikelihood - tmb$logLikelihood) < 0.01)
  data.frame(goal = p$goal, tmb.fit = tmb$seconds, fit = ours$seconds, ratio = tmb$seconds / ours$seconds,
             tmb.cold = tmb$process, cold = cold, cold.ratio = tmb$process / cold, tmb.MB = tmb$megabytes, MB = ours$megabytes,
             logLik.gain = ours$logLikelihood - tmb$logLikelihood)
})
print(do.call(rbind, rows), digits = 3, width = 140)
