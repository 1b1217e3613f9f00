# The timing experiment of Grønberg, Jensen and Clemmensen: one program, one model, Table 1's sizes in turn.
# Each fit is appended to the recorded file that the report reads. Sizes already there are skipped, so a run can resume.
# usage, from the repository's root:
#   Rscript benchmarks/timing-experiment.R clmm|tmb|tmb-serial|cutpoint 7|8 [with|without|both] [LEVELS,LEVELS,...]
# A program gets ten minutes per fit. It is dropped at the size where it runs out of time ("timed-out"), or where the
# growth between its last two sizes shows that it would ("projected": an extrapolation, not a measurement).
# CUTPOINT is the command that simulates the data; BENCHMARKS is the one that times Cutpoint.
args <- commandArgs(TRUE)
program <- args[1]; model <- args[2]
hessians <- switch(if (length(args) > 2) args[3] else "both", with = "yes", without = "no", both = c("no", "yes"))
sizes <- if (length(args) > 3) as.integer(strsplit(args[4], ",")[[1]]) else c(5, 1:5 * 10, 75, 2:18 * 50)
record <- "reference/gronberg-jensen-clemmensen/timings.csv"
limit <- 600
cutpoint <- Sys.getenv("CUTPOINT", "dotnet src/Cli/bin/Release/net10.0/cutpoint.dll")
benchmarks <- Sys.getenv("BENCHMARKS", "dotnet benchmarks/bin/Release/net10.0/Benchmarks.dll")
threads <- if (program %in% c("clmm", "tmb-serial")) 1 else 2

if (!file.exists(record))
  writeLines("program,model,levels,hessian,status,seconds,cpuSeconds,megabytes,logLikelihood,theta1,theta2,theta3,theta4,sdA,sdB,theta1Error", record)

recorded <- function(hessian) {
  r <- read.csv(record)
  r <- r[r$program == program & r$model == model & r$hessian == hessian, ]
  r[order(r$levels), ]
}

append_row <- function(levels, hessian, status, time, fit = NULL) {
  value <- function(x, digits) if (length(x) == 0 || is.na(x)) "" else format(round(x, digits), digits = 15, scientific = FALSE)
  thresholds <- if (length(fit$thresholds) == 4) fit$thresholds else rep(NA, 4)
  cat(program, model, levels, hessian, status, value(time[1], 5), value(time[2], 5), value(fit$megabytes, 0),
      value(fit$logLikelihood, 6), sapply(thresholds, value, 6), value(fit$sd$a, 6), value(fit$sd$b, 6),
      paste0(value(if (hessian == "yes") fit$thresholdErrors[1], 6), "\n"), sep = ",", file = record, append = TRUE)
}

# A serial program is held to its CPU time, which other work on the machine stretches least.
cost <- function(rows) if (threads == 1) rows$cpuSeconds else rows$seconds

still_wanted <- function(levels, hessian) {
  r <- recorded(hessian)
  if (levels %in% r$levels || any(r$status != "measured" & r$levels < levels)) return(FALSE)
  last <- tail(r[r$levels < levels, ], 2)
  if (nrow(last) < 2 || cost(last)[2] < 10) return(TRUE)
  projected <- cost(last)[2] * (levels / last$levels[2])^(diff(log(cost(last))) / diff(log(last$levels)))
  if (projected < 1.5 * limit) return(TRUE)
  append_row(levels, hessian, "projected", round(c(projected, projected * threads)))
  FALSE
}

time_fit <- function(data, wanted) {
  command <- if (program == "cutpoint") paste(benchmarks, "crossed") else paste("Rscript benchmarks/peers/mixed.R", sub("-serial", "", program))
  guard <- if (threads == 1) paste0("ulimit -t ", limit + 10, ";") else ""
  settings <- paste0("PEER_THREADS=", threads, " PEER_HESSIAN=", as.integer("yes" %in% wanted))
  line <- suppressWarnings(system(paste(guard, settings, if (threads > 1) paste("timeout", limit + 10), command, model, data), intern = TRUE))
  status <- attr(line, "status")
  if (is.null(status)) return(jsonlite::fromJSON(tail(line, 1)))
  if (!status %in% c(9, 24, 124, 137, 152)) stop(command, " failed on ", data, " with exit code ", status)
  NULL
}

for (levels in sizes) {
  wanted <- Filter(function(hessian) still_wanted(levels, hessian), hessians)
  if (length(wanted) == 0) next
  data <- file.path(tempdir(), "ratings.csv")
  stopifnot(system(paste0(cutpoint, " simulate model", model, " --levels ", levels, " --out ", data), ignore.stdout = TRUE) == 0)
  # TMB's Hessian is a separate step, so one run gives both times; clmm is run once for each.
  for (run in if (program == "clmm") as.list(wanted) else list(wanted)) {
    fit <- time_fit(data, run)
    for (hessian in run) {
      if (is.null(fit)) append_row(levels, hessian, "timed-out", c(limit, limit * threads))
      else append_row(levels, hessian, "measured", fit[[if (hessian == "yes") "withHessian" else "withoutHessian"]], fit)
    }
  }
}
