# Writes reference.csv: run it from this folder. The conditional logit comes from survival's clogit (3.5); the other
# likelihoods are written out here from their definitions, maximised by optim and differentiated by numDeriv. R 4.2.2.
library(survival)
library(numDeriv)
rows <- list()
keep <- function(model, quantity, values) rows[[length(rows) + 1]] <<- data.frame(
  model, quantity, term = if (is.null(names(values))) "" else names(values), value = signif(values, 10))

# Choice sets that differ: some travellers lose a mode that they did not take.
travel <- read.csv("../../../reference/data/travel.csv")
travel$chosen <- travel$choice == "yes"
lose <- function(data, mode, every) data[data$chosen | data$mode != mode | data$indv %% every != 0, ]
with_car <- lose(lose(lose(travel, "bus", 2), "air", 5), "train", 7)
without_car <- lose(with_car, "car", 3)
without_car <- without_car[ave(without_car$indv, without_car$indv, FUN = length) > 1, ]
design <- function(d) cbind("(Intercept)@air" = d$mode == "air", "(Intercept)@bus" = d$mode == "bus", "(Intercept)@train" = d$mode == "train",
  "hinc@air" = d$hinc * (d$mode == "air"), gc = d$gc, ttme = d$ttme)

x <- design(without_car)
for (robust in c(FALSE, TRUE)) {
  fit <- coxph(Surv(rep(1, nrow(x)), chosen) ~ x + strata(indv), without_car, cluster = if (robust) indv, eps = 1e-11)
  keep("logit", if (robust) "robust" else "standardError", setNames(sqrt(diag(vcov(fit))), colnames(x)))
}
keep("logit", "estimate", setNames(coef(fit), colnames(x)))
keep("logit", "logLikelihood", fit$loglik[2])
start <- setNames(coef(fit), colnames(x))

maximise <- function(l, b, polish = 3) {
  b <- optim(b, l, method = "BFGS", control = list(fnscale = -1, parscale = pmax(abs(b), 0.01), reltol = 1e-12, maxit = 500))$par
  for (i in seq_len(polish)) b <- b - solve(hessian(l, b, method.args = list(d = 0.01)), grad(l, b))
  b
}
report <- function(model, l, b) {
  b <- maximise(l, b)
  keep(model, "estimate", b)
  keep(model, "standardError", setNames(sqrt(diag(solve(-hessian(l, b, method.args = list(d = 0.01))))), names(b)))
  keep(model, "logLikelihood", l(b))
}
total <- function(values, group) rowsum(values, group)[as.character(group), 1]
reference <- function(cdf) function(b, d = with_car) {
  v <- c(design(d) %*% b)
  eta <- v - total(v * (d$mode == "car"), d$indv)
  odds <- cdf(eta) / cdf(-eta)
  sum((d$psize * log(odds / total(odds, d$indv)))[d$chosen])
}
report("probit", reference(pnorm), start / 2)
report("student:3", reference(function(eta) pt(eta, 3)), start / 2)

nested <- function(scaled) function(b, d = without_car) {
  public <- d$mode %in% c("bus", "train")
  lambda <- ifelse(public, b[7], b[8])
  u <- c(design(d) %*% b[1:6]) / if (scaled) lambda else 1
  nest <- 2 * d$indv + public
  inclusive <- log(total(exp(u), nest))
  sum((u - inclusive + lambda * inclusive - log(total(exp(lambda * inclusive) * !duplicated(nest), d$indv)))[d$chosen])
}
start <- c(start, "lambda(public)" = 1, "lambda(private)" = 1)
report("scaled", nested(TRUE), start)
report("unscaled", nested(FALSE), start)

# The profile of the degrees of freedom for SURENESS ~ PROD + GENDER.
soup <- aggregate(n ~ SURENESS + PROD + GENDER, cbind(read.csv("../../../reference/data/soup.csv"), n = 1), sum)
profile <- function(nu) {
  l <- function(b) {
    theta <- c(-Inf, cumsum(c(b[1], exp(b[2:5]))), Inf)
    shift <- b[6] * (soup$PROD == "Test") + b[7] * (soup$GENDER == "Male")
    sum(soup$n * log(pt(theta[soup$SURENESS + 1] - shift, nu) - pt(theta[soup$SURENESS] - shift, nu)))
  }
  l(maximise(l, c(-1, -0.3, -1.5, -1.5, -0.7, 0.8, 0.1), polish = 1))
}
peak <- optimize(profile, c(1, 6), maximum = TRUE, tol = 1e-5)
end <- function(range) uniroot(function(nu) profile(nu) - peak$objective + qchisq(0.95, 1) / 2, range, tol = 1e-5)$root
keep("soup", "profile", c(nu = peak$maximum, logLikelihood = peak$objective, lower = end(c(1, peak$maximum)), upper = end(c(peak$maximum, 10))))
write.csv(do.call(rbind, rows), "reference.csv", row.names = FALSE, quote = FALSE)
