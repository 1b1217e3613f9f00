# Times R's packages and Cutpoint on the fixed-effects problems, with standard errors, and prints the ratios.
# usage, from the repository's root, after a Release build: Rscript benchmarks/fixed-ratios.R [odds,multinomial,million]
# "fit" leaves out starting, reading and compiling on both sides. "first" is the fit within one `cutpoint fit`, compiling included.
# "whole" is the process, from its start to its exit. The first two problems need accidents.csv in CUTPOINT_DATA.
# CUTPOINT and BENCHMARKS name the two commands; set CUTPOINT=cutpoint to time the installed tool.
cutpoint <- Sys.getenv("CUTPOINT", "dotnet src/Cli/bin/Release/net10.0/cutpoint.dll")
benchmarks <- Sys.getenv("BENCHMARKS", "dotnet benchmarks/bin/Release/net10.0/Benchmarks.dll")
accidents <- list(file = file.path(Sys.getenv("CUTPOINT_DATA"), "accidents.csv"), levels = "Slight,Serious,Fatal", formula = paste(
  "accident_severity ~ road + urban_or_rural_area + day_of_week + number_of_casualties + weather + light_conditions + speed_limit"))
problems <- list(
  odds = c(accidents, list(peers = c("lrm", "clm"), ratio = "cumulative")),
  multinomial = c(accidents, list(peers = c("multinom", "vglm-multinomial"), ratio = "reference")),
  million = list(file = tempfile(fileext = ".csv"), levels = "1,2,3,4,5", formula = "y ~ .", peers = c("lrm", "clm"), ratio = "cumulative"))
if (length(commandArgs(TRUE))) problems <- problems[strsplit(commandArgs(TRUE)[1], ",")[[1]]]
if (!is.null(problems$million)) stopifnot(system(paste("Rscript benchmarks/peers/dense-data.R 1000000", problems$million$file)) == 0)

# GNU time measures the whole process and its peak memory.
run <- function(...) {
  usage <- tempfile()
  output <- system(paste("/usr/bin/time -f '%e %M' -o", usage, ...), intern = TRUE)
  stopifnot(is.null(attr(output, "status")))
  usage <- scan(usage, quiet = TRUE)
  c(jsonlite::fromJSON(paste(output, collapse = "")), whole = usage[1], megabytes = usage[2] / 1024)
}

rows <- lapply(problems, function(p) {
  model <- paste("fit", shQuote(p$file), shQuote(p$formula), "--levels", p$levels, "--ratio", p$ratio)
  ours <- run(benchmarks, model)
  cold <- replicate(5, with(run(cutpoint, model, "--json"), c(first = seconds$fit, whole = whole, megabytes = megabytes)))
  cold <- as.list(apply(cold, 1, median))
  do.call(rbind, lapply(p$peers, function(name) {
    peer <- run("Rscript benchmarks/peers/fixed.R", name, shQuote(p$file), shQuote(p$formula), p$levels)
    stopifnot(abs(ours$logLikelihood - peer$logLikelihood) < 0.01)
    data.frame(peer = name, peer.fit = peer$seconds, fit = ours$seconds, ratio = peer$seconds / ours$seconds,
               first = cold$first, first.ratio = peer$seconds / cold$first, peer.whole = peer$whole, whole = cold$whole,
               whole.ratio = peer$whole / cold$whole, peer.MB = peer$megabytes, MB = cold$megabytes)
  }))
})
print(do.call(rbind, rows), digits = 3, width = 140)
