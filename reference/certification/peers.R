# Fits every model of study.json in R and writes peers.csv. Nothing here calls Cutpoint.
# usage: Rscript reference/certification/peers.R
# Needs ordinal, VGAM, survival, TMB, numDeriv and jsonlite.
setwd(dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))))
source("written-out.R")
`%or%` <- function(value, default) if (is.null(value)) default else value

fits <- jsonlite::read_json("study.json")$fits
resolve <- function(fit) if (is.null(fit$like)) fit else modifyList(resolve(fits[[fit$like]]), fit[names(fit) != "like"])
package <- function(name, call) paste0(name, " ", packageDescription(name)$Version, ", ", call)

read_data <- function(fit) {
  d <- read.csv(file.path("../data", fit$data))
  for (name in names(d)) if (is.character(d[[name]])) d[[name]] <- factor(d[[name]], sort(unique(d[[name]]), method = "radix"))
  for (name in intersect(names(d), c("judge", "RESP", "PRODID"))) d[[name]] <- factor(d[[name]])
  response <- all.vars(fit$formula)[1]
  levels <- if (is.null(fit$levels)) levels(factor(d[[response]])) else strsplit(fit$levels, ",")[[1]]
  d$y <- d[[response]] <- factor(d[[response]], levels, ordered = TRUE)
  d$w <- if (is.null(fit$weights)) 1 else d[[fit$weights]]
  d[d$w > 0, ]
}

# R's tempwarm is Cutpoint's temp[warm].
bracket <- function(names, d) vapply(strsplit(names, ":", fixed = TRUE), function(parts) {
  for (name in names(Filter(is.factor, d))) {
    at <- match(parts, paste0(name, levels(d[[name]])))
    parts[!is.na(at)] <- paste0(name, "[", levels(d[[name]])[at[!is.na(at)]], "]")
  }
  paste(parts, collapse = ":")
}, "")
cut_names <- function(fit, d) {
  lower <- head(levels(d$y), -1)
  if (fit$ratio == "reference") paste0("(Intercept)@", lower) else paste0(lower, "|", levels(d$y)[-1])
}
slope_names <- function(columns, d) if (length(columns)) paste0(rep(bracket(columns, d), each = nlevels(d$y) - 1), "@", head(levels(d$y), -1))
result <- function(peer, log_likelihood, terms = NULL, estimates = NULL, covariance = NULL, deviations = NULL) list(
  peer = peer, log_likelihood = as.numeric(log_likelihood), terms = terms, estimates = unname(estimates),
  errors = if (!is.null(covariance)) unname(sqrt(diag(covariance)))[seq_along(terms)], deviations = deviations)

by_clm <- function(fit, d) {
  call <- list(fit$formula, data = d, weights = d$w, link = fit$link, threshold = fit$thresholds %or% "flexible")
  if (!is.null(fit$scale)) call$scale <- as.formula(paste("~", fit$scale))
  m <- do.call(ordinal::clm, c(call, list(control = list(gradTol = 1e-10, relTol = 1e-12))))
  terms <- c(cut_names(fit, d), bracket(names(m$beta), d), if (length(m$zeta)) paste0("scale(", bracket(names(m$zeta), d), ")"))
  result(package("ordinal", "clm"), logLik(m), terms, c(m$Theta, m$beta, m$zeta), if (is.null(fit$thresholds)) vcov(m))
}

by_glm <- function(fit, d) {
  m <- glm(fit$formula, binomial(fit$link), d, control = list(epsilon = 1e-14))
  m <- update(m, start = coef(m)) # Its covariance comes from the weights before its last step.
  result("stats, glm", logLik(m), c(cut_names(fit, d), names(coef(m))[-1]), c(-coef(m)[1], coef(m)[-1]), vcov(m))
}

by_vglm <- function(fit, d) {
  family <- switch(fit$ratio, reference = VGAM::multinomial(), sequential = VGAM::sratio(parallel = TRUE),
                   adjacent = VGAM::acat(parallel = TRUE, reverse = TRUE))
  m <- suppressWarnings(do.call(VGAM::vglm, list(fit$formula, family, d, weights = d$w, epsilon = 1e-13, maxit = 100)))
  columns <- colnames(model.matrix(fit$formula, d))[-1]
  terms <- c(cut_names(fit, d), if (fit$ratio == "reference") slope_names(columns, d) else bracket(columns, d))
  log_likelihood <- sum(d$w * log(VGAM::fitted(m)[cbind(seq_len(nrow(d)), as.integer(d$y))]))
  result(package("VGAM", "vglm"), log_likelihood, terms, VGAM::coef(m), VGAM::vcov(m))
}

by_clmm <- function(fit, d) {
  m <- do.call(ordinal::clmm, list(fit$formula, data = d, link = fit$link, nAGQ = as.integer(fit$quadrature %or% 1)))
  deviations <- unlist(lapply(seq_along(m$ST), function(k) {
    sd <- attr(ordinal::VarCorr(m)[[k]], "stddev")
    group <- paste(rev(strsplit(names(m$ST)[k], ":")[[1]]), collapse = ":")
    setNames(sd, ifelse(names(sd) == "(Intercept)", group, paste0(group, ": ", bracket(names(sd), d))))
  }))
  result(package("ordinal", "clmm"), logLik(m), c(cut_names(fit, d), bracket(names(m$beta), d)), c(m$alpha, m$beta), vcov(m), deviations)
}

by_tmb <- function(fit, d) {
  columns <- all.vars(fit$formula)
  m <- jsonlite::fromJSON(system2("Rscript", c("../../benchmarks/peers/mixed.R", "tmb", "8", file.path("../data", fit$data), columns), stdout = TRUE))
  result(package("TMB", "the template of benchmarks/peers"), m$logLikelihood, cut_names(fit, d), m$thresholds, diag(m$thresholdErrors^2),
         setNames(unlist(m$sd), columns[-1]))
}

# A column for each intercept, each slope by alternative and each common slope of a choice model.
choice_columns <- function(fit, d) {
  others <- setdiff(levels(d[[fit$alternative]]), fit$reference)
  by_alternative <- function(values, name, chosen) `colnames<-`(outer(d[[fit$alternative]], chosen, "==") * values, paste0(name, "@", chosen))
  columns <- lapply(labels(terms(fit$formula)), function(term) {
    parts <- strsplit(term, "[][]")[[1]]
    values <- d[[parts[1]]]
    if (any(values != ave(values, d[[fit$case]]))) return(`colnames<-`(cbind(values), term))
    by_alternative(values, parts[1], if (length(parts) > 1) parts[-1] else others)
  })
  do.call(cbind, c(list(by_alternative(1, "(Intercept)", others)), columns))
}

by_clogit <- function(fit, d) {
  library(survival)
  x <- choice_columns(fit, d)
  m <- clogit(d$y == "yes" ~ x + strata(d[[fit$case]]), control = coxph.control(eps = 1e-13, toler.chol = 1e-14))
  result(package("survival", "clogit"), m$loglik[2], colnames(x), coef(m), vcov(m))
}

# clm's cauchit log-likelihood is off in the fourth decimal, and clmm gave the loglog fit for cloglog: those are written out.
peer_for <- function(fit) {
  is_plain <- fit$ratio == "cumulative" && is.null(fit$nonparallel) && fit$link != "cauchit" && !grepl("offset", fit$scale %or% "")
  if (!is.null(fit$case)) return(if (fit$link == "logit") by_clogit else written_choice)
  if (fit$data == "insteval.csv") return(by_tmb)
  if ("|" %in% all.names(fit$formula)) return(if (is_plain && fit$link != "cloglog") by_clmm else written_mixed)
  if (fit$data == "vaso.csv") by_glm else if (is_plain) by_clm else if (fit$data == "housing.csv") by_vglm else written_fixed
}

rows <- lapply(names(fits), function(name) {
  message(name)
  fit <- modifyList(list(ratio = "cumulative", link = "logit"), resolve(fits[[name]]))
  fit$formula <- as.formula(fit$formula, env = globalenv())
  r <- peer_for(fit)(fit, read_data(fit))
  row <- function(quantity, term, value) if (length(value)) data.frame(fit = name, peer = r$peer, quantity, term, value = sprintf("%.12g", value))
  rbind(row("logLikelihood", "", r$log_likelihood), row("estimate", r$terms, r$estimates), row("standardError", r$terms, r$errors),
        row("standardDeviation", names(r$deviations), r$deviations))
})
write.csv(do.call(rbind, rows), "peers.csv", row.names = FALSE, quote = c(1, 2, 4))
