# For models that no package fits: likelihoods written from their definitions, with R's distribution functions and numerical derivatives.
written <- function(...) result("likelihood written out in R", ...)

cdf_of <- function(link) {
  parts <- strsplit(link, "[:,]")[[1]]
  shape <- as.numeric(parts[-1])
  switch(parts[1], logit = plogis, probit = pnorm, cauchit = pcauchy,
         cloglog = function(x) -expm1(-exp(x)), loglog = function(x) exp(-exp(-x)),
         laplace = function(x) ifelse(x < 0, exp(x) / 2, 1 - exp(-x) / 2),
         student = function(x) pt(x, shape), nct = function(x) pt(x, shape[1], shape[2]))
}

# From a matrix of ratios, a column for each cut, to the categories' probabilities.
probabilities <- function(ratio, r) {
  products <- function(m) { for (j in seq_len(ncol(m))[-1]) m[, j] <- m[, j] * m[, j - 1]; m }
  back <- rev(seq_len(ncol(r)))
  p <- switch(ratio, cumulative = cbind(r, 1) - cbind(0, r), sequential = cbind(r, 1) * cbind(1, products(1 - r)),
              adjacent = cbind(products((r / (1 - r))[, back])[, back], 1), reference = cbind(r / (1 - r), 1))
  p / rowSums(p)
}

hessian_of <- function(f, x) {
  at <- function(step) f(x + (step - 1) * pmax(abs(x), 0.1))
  numDeriv::hessian(at, rep(1, length(x)), method.args = list(d = 0.01)) / tcrossprod(pmax(abs(x), 0.1))
}

climb <- function(f, start) {
  loss <- function(x) { value <- suppressWarnings(-f(x)); if (is.finite(value)) value else 1e10 }
  nlminb(start, loss, scale = 1 / pmax(abs(start), 0.1), control = list(iter.max = 2000, eval.max = 5000))$par
}

# nlminb stops with about five digits; Newton steps give the rest.
polish <- function(f, x, information = -hessian_of(f, x), steps = 3) {
  force(information)
  for (step in seq_len(steps)) x <- x + solve(information, numDeriv::grad(function(h) f(x + h), 0 * x, method.args = list(eps = 1e-4)))
  x
}

null_thresholds <- function(fit, d) if (fit$ratio == "cumulative") qlogis(head(cumsum(tapply(d$w, d$y, sum)), -1) / sum(d$w)) else numeric(nlevels(d$y) - 1)

written_fixed <- function(fit, d) {
  cuts <- nlevels(d$y) - 1
  x <- model.matrix(fit$formula, d)
  term <- labels(terms(fit$formula))[attr(x, "assign")]
  x <- x[, -1, drop = FALSE]
  varies <- term %in% fit$nonparallel | identical(fit$nonparallel, "all")
  sign <- if (identical(fit$sign, "plus") || fit$ratio == "reference") 1 else -1
  offset <- model.offset(model.frame(fit$formula, d)) %or% 0
  # The one scale model here has an intercept and an offset.
  scale <- if (!is.null(fit$scale)) model.offset(model.frame(as.formula(paste("~", fit$scale)), d))
  terms <- c(cut_names(fit, d), bracket(colnames(x)[!varies] %or% character(), d), slope_names(colnames(x)[varies], d),
             if (!is.null(scale)) "scale((Intercept))")
  cdf <- cdf_of(fit$link)
  fitted <- function(b) {
    common <- c(x[, !varies, drop = FALSE] %*% b[cuts + seq_len(sum(!varies))]) + offset
    own <- x[, varies, drop = FALSE] %*% matrix(b[cuts + sum(!varies) + seq_len(cuts * sum(varies))], ncol = cuts, byrow = TRUE)
    eta <- rep(b[1:cuts], each = nrow(d)) + sign * (common + own)
    probabilities(fit$ratio, cdf(if (is.null(scale)) eta else eta / exp(scale + b[length(b)])))
  }
  f <- function(b) sum(d$w * log(fitted(b)[cbind(seq_len(nrow(d)), as.integer(d$y))]))
  expected <- function(b) crossprod(numDeriv::jacobian(function(b) c(fitted(b)), b) * sqrt(d$w / c(fitted(b))))
  thresholds <- if (is.null(scale)) null_thresholds(fit, d) else quantile(rep(offset, d$w), plogis(null_thresholds(fit, d)))
  b <- polish(f, climb(f, unname(c(thresholds, numeric(length(terms) - cuts)))))
  written(f(b), terms, b, solve(if (identical(fit$information, "expected")) expected(b) else -hessian_of(f, b)))
}

# One random intercept, the formula's last term, by adaptive Gauss-Hermite quadrature. One node is the Laplace approximation.
written_mixed <- function(fit, d) {
  name <- tail(all.vars(fit$formula), 1)
  group <- as.integer(d[[name]])
  x <- model.matrix(reformulate(head(labels(terms(fit$formula)), -1)), d)[, -1]
  cuts <- nlevels(d$y) - 1
  size <- as.integer(fit$quadrature %or% 1)
  rule <- eigen(outer(1:size, 1:size, function(i, j) (abs(i - j) == 1) * sqrt(pmin(i, j))))
  cdf <- cdf_of(fit$link)
  f <- function(b) {
    joint <- function(u) {
      eta <- outer(-c(x %*% b[cuts + seq_len(ncol(x))]) - b[length(b)] * u[group], b[1:cuts], "+")
      c(rowsum(log(probabilities(fit$ratio, cdf(eta))[cbind(seq_along(group), as.integer(d$y))]), group)) - u^2 / 2
    }
    u <- numeric(max(group))
    for (step in 1:10) {
      near <- sapply(-2:2 * 0.01, function(h) joint(u + h))
      curvature <- -c(near %*% c(-1, 16, -30, 16, -1)) / 12e-4
      u <- u + c(near %*% c(1, -8, 0, 8, -1)) / 0.12 / curvature
    }
    nodes <- sapply(rule$values, function(z) exp(joint(u + z / sqrt(curvature)) + z^2 / 2))
    sum(log(nodes %*% rule$vectors[1, ]^2 / sqrt(curvature)))
  }
  b <- polish(f, climb(f, unname(c(null_thresholds(fit, d), numeric(ncol(x)), 0.5))))
  written(f(b), c(cut_names(fit, d), bracket(colnames(x), d)), head(b, -1), solve(-hessian_of(f, b)), setNames(abs(b[length(b)]), name))
}

# Heavy tails give several maxima, so this climbs from many multiples of the logit estimates and keeps the highest.
written_choice <- function(fit, d) {
  x <- choice_columns(fit, d)
  case <- match(d[[fit$case]], unique(d[[fit$case]]))
  x <- x - x[d[[fit$alternative]] == fit$reference, , drop = FALSE][case, ]
  cdf <- cdf_of(fit$link)
  f <- function(b) {
    eta <- c(x %*% b)
    odds <- cdf(eta) / cdf(-eta)
    sum(log(odds[d$y == "yes"])) - sum(log(rowsum(odds, case)))
  }
  logit <- by_clogit(fit, d)$estimates
  set.seed(1)
  ends <- lapply(rep(c(1, 3, 10, 30, 100), 3), function(factor) climb(f, factor * logit * exp(rnorm(length(logit), 0, 0.02))))
  best <- ends[[which.max(sapply(ends, f))]]
  written(f(climb(f, best)))
}
