# Times a peer on a crossed design and prints one JSON line. Seconds cover the fit, without and with its standard
# errors; they leave out R's start, reading the file, compiling the template and a warm-up fit to a tiny table.
# usage: Rscript mixed.R tmb|clmm 7|8 FILE.csv [RESPONSE FIRST SECOND]
# Model 7: FIRST is fixed, SECOND random. Model 8: both are random.
# PEER_THREADS (2) sets TMB's threads; PEER_HESSIAN=0 leaves out the standard errors.
args <- commandArgs(TRUE)
peer <- args[1]; first_is_fixed <- args[2] == "7"
columns <- if (length(args) > 3) args[4:6] else c("y", "a", "b")
ratings <- setNames(lapply(read.csv(args[3])[columns], factor), c("y", "a", "b"))
with_hessian <- Sys.getenv("PEER_HESSIAN", "1") == "1"

clock <- function() { t <- proc.time(); c(t[["elapsed"]], t[["user.self"]] + t[["sys.self"]]) }

fit_clmm <- function(d) {
  began <- clock()
  m <- suppressWarnings(ordinal::clmm(if (first_is_fixed) y ~ a + (1 | b) else y ~ (1 | a) + (1 | b), data = d, Hess = with_hessian))
  c(setNames(list(clock() - began), if (with_hessian) "withHessian" else "withoutHessian"),
    list(logLikelihood = m$logLik, thresholds = unname(m$alpha), sd = lapply(m$ST, function(s) abs(as.numeric(s)))))
}

load_template <- function() {
  here <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
  build <- file.path(dirname(tempdir()), "crossed-tmb")
  dir.create(build, showWarnings = FALSE); setwd(build)
  if (!file.exists(TMB::dynlib("crossed"))) {
    file.copy(file.path(here, "crossed.cpp"), ".", overwrite = TRUE)
    system2("Rscript", c("-e", shQuote('TMB::compile("crossed.cpp", "-O3 -march=native", framework = "TMBad")')),
            stdout = FALSE, stderr = FALSE)
  }
  dyn.load(TMB::dynlib("crossed"))
  invisible(TMB::openmp(as.integer(Sys.getenv("PEER_THREADS", "2")), DLL = "crossed"))
}

fit_tmb <- function(d) {
  began <- clock()
  start <- list(theta = qlogis(head(cumsum(table(d$y)), -1) / length(d$y)), a = numeric(nlevels(d$a)),
                b = numeric(nlevels(d$b)), log_sd_a = 0, log_sd_b = 0)
  held <- if (first_is_fixed) list(a = factor(c(NA, seq_len(nlevels(d$a) - 1))), log_sd_a = factor(NA)) else list()
  data <- list(y = as.integer(d$y) - 1L, first = as.integer(d$a) - 1L, second = as.integer(d$b) - 1L,
               b_is_only_random = as.integer(first_is_fixed))
  f <- TMB::MakeADFun(data, start, map = held, random = if (first_is_fixed) "b" else c("a", "b"),
                      DLL = "crossed", silent = TRUE)
  o <- suppressWarnings(nlminb(f$par, f$fn, f$gr, control = list(iter.max = 2000, eval.max = 4000)))
  sd <- exp(o$par[grep("log_sd", names(o$par))]); names(sd) <- sub("log_sd_", "", names(sd))
  result <- list(withoutHessian = clock() - began, logLikelihood = -o$objective,
                 thresholds = unname(o$par[names(o$par) == "theta"]), sd = as.list(sd))
  if (!with_hessian) return(result)
  hessian <- optimHess(o$par, f$fn, f$gr)
  errors <- tryCatch(suppressWarnings(sqrt(diag(solve(hessian)))), error = function(e) NA * o$par)
  c(result, list(withHessian = clock() - began, thresholdErrors = unname(errors[names(o$par) == "theta"])))
}

peak_megabytes <- function() {
  if (!file.exists("/proc/self/status")) return(NA)
  as.numeric(gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
}

if (peer == "tmb") load_template()
fit <- if (peer == "tmb") fit_tmb else fit_clmm
invisible(fit(lapply(list(y = c(1, 1, 2, 2, 1, 3, 2, 3, 3, 1, 2, 3), a = rep(1:3, 4), b = rep(1:4, each = 3)), factor)))
result <- fit(ratings)
# withHessian and withoutHessian each hold elapsed seconds, then CPU seconds; `seconds` is the whole fit's elapsed time.
cat(jsonlite::toJSON(c(list(peer = peer, seconds = max(result$withHessian[1], result$withoutHessian[1]), megabytes = peak_megabytes()),
                       result), auto_unbox = TRUE, digits = 10, na = "null"), "\n", sep = "")
