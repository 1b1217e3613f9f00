# The objective of Knafl and Meghani (2022) written out with its dense matrix and maximised numerically.
# It gives the expected values of SeriesDataTests.  Rscript benchmarks/peers/series.R reference/data/pain.csv
d <- read.csv(commandArgs(TRUE)[1])
x <- d$day / 100
apart <- abs(outer(d$day, d$day, "-"))
y <- pmin(pmax(d$pain, 5), 8) # Four values: with all nine, ordinal and multinomial maxima are not unique.
v <- 5:8

probabilities <- list(
  `censored-poisson` = function(b) {
    p <- outer(exp(b[1] + b[2] * x), 0:2, function(rate, u) dpois(u, rate))
    cbind(p, 1 - rowSums(p))
  },
  ordinal = function(b) t(apply(cbind(0, plogis(outer(-b[3] * x, c(0, b[1:2]), "+")), 1), 1, diff)),
  multinomial = function(b) prop.table(exp(outer(x, c(0, b[1:3]))), 1))
starts <- list(`censored-poisson` = c(0, 1), ordinal = c(1, 3, 3), multinomial = c(1, 1, 1))

for (kind in names(starts)) {
  objective <- function(theta) {
    p <- probabilities[[kind]](theta)
    if (any(p < 0)) return(-1e10)
    mu <- drop(p %*% v)
    sigma <- sqrt(exp(theta[length(theta) - 1]) * (drop(p %*% v^2) - mu^2))
    root <- chol(outer(sigma, sigma) * tanh(theta[length(theta)])^apart)
    -sum(backsolve(root, y - mu, transpose = TRUE)^2) / 2 - sum(log(diag(root))) - length(y) * log(2 * pi) / 2
  }
  best <- nlminb(c(starts[[kind]], 0, 0.3), function(theta) -objective(theta), control = list(rel.tol = 1e-13))
  cat(kind, format(c(-best$objective, tanh(tail(best$par, 1))), digits = 10), "|", round(best$par, 3), "\n")
}
