# Writes reference.csv, the values that the inference tests expect. From the repository's root:
#   Rscript tests/Models.Tests/Inference/reference.R
suppressMessages({ library(ordinal); library(sandwich); library(VGAM) })
data <- function(name) read.csv(file.path("reference/data", paste0(name, ".csv")), stringsAsFactors = TRUE)
wine <- transform(data("wine"), rating = ordered(rating))
soup <- transform(data("soup"), SURENESS = ordered(SURENESS))
housing <- transform(data("housing"), Sat = ordered(Sat, c("Low", "Medium", "High")))
vaso <- data("vaso")
rows <- NULL
keep <- function(case, origin, values) {
  rows <<- rbind(rows, data.frame(case, origin, values = paste(sprintf("%.12g", as.vector(values)), collapse = " ")))
}
tight <- clm.control(gradTol = 1e-10, relTol = 1e-12, maxIter = 300)

# confint interpolates a profile, so the finer its steps the closer it is.
for (link in c("logit", "probit", "cloglog", "loglog")) {
  fit <- clm(rating ~ temp + contact, data = wine, link = link, control = tight)
  keep(paste("profile", link), "ordinal::confint, wine", t(confint(profile(fit, nsteps = 60, max.steps = 200, alpha = 0.005))))
  keep(paste("wald", link), "ordinal::confint(type = 'Wald'), wine", t(confint(fit, type = "Wald", level = 0.9)))
  keep(paste("drop1", link), "drop1 of clm, wine", drop1(fit, test = "Chisq")$LRT[-1])
  keep(paste("nominal", link), "ordinal::nominal_test, soup",
       nominal_test(eval(bquote(clm(SURENESS ~ PROD + DAY, data = soup, link = .(link)))))$LRT[-1])
  new <- expand.grid(temp = c("cold", "warm"), contact = c("no", "yes"))
  predicted <- predict(fit, new, interval = TRUE)
  keep(paste("predict", link), "predict.clm(interval = TRUE), wine", c(t(predicted$fit), t(predicted$lwr), t(predicted$upr)))
}
scaled <- clm(SURENESS ~ PROD + DAY, scale = ~PROD, data = soup, control = tight)
keep("profile scale", "ordinal::confint, soup", t(confint(profile(scaled, nsteps = 60, max.steps = 200, alpha = 0.005))))
plain <- clm(SURENESS ~ PROD + DAY, data = soup, control = tight)
keep("anova scale", "anova of clm, soup", unlist(anova(plain, scaled)[2, c("LR.stat", "df", "Pr(>Chisq)")]))
keep("anova equidistant", "anova of clm, soup",
     unlist(anova(update(plain, threshold = "equidistant"), plain)[2, c("LR.stat", "df", "Pr(>Chisq)")]))

# Type II tests, and Wald statistics from the covariance.
fits <- function(formula) clm(formula, data = housing, weights = Freq, control = tight)
full <- fits(Sat ~ Infl * Type + Cont)
gain <- function(a, b) 2 * as.numeric(logLik(b) - logLik(a))
main <- fits(Sat ~ Infl + Type + Cont)
keep("type II", "logLik of clm, housing",
     c(gain(fits(Sat ~ Type + Cont), main), gain(fits(Sat ~ Infl + Cont), main), gain(fits(Sat ~ Infl * Type), full), gain(main, full)))
wald <- function(fit, contrasts, v = vcov(fit)) {
  d <- contrasts %*% coef(fit)
  drop(t(d) %*% solve(contrasts %*% v %*% t(contrasts), d))
}
zero <- function(fit, pattern, ...) wald(fit, diag(length(coef(fit)))[grep(pattern, names(coef(fit))), , drop = FALSE], ...)
keep("wald terms", "vcov of clm, housing",
     c(zero(full, "Infl") - zero(full, ":"), zero(full, "Type") - zero(full, ":"), zero(full, "Cont"), zero(full, ":")))
keep("wald equidistant", "vcov of clm, soup", wald(plain, cbind(diff(diag(5), differences = 2), 0, 0)))
nominal <- clm(SURENESS ~ DAY, nominal = ~PROD, data = soup, control = tight)
keep("wald nominal", "vcov of clm, soup", wald(nominal, cbind(matrix(0, 4, 5), diff(diag(5)), 0)))

keep("sandwich", "sandwich::sandwich of clm, soup", sqrt(diag(sandwich(plain))))
keep("cluster", "sandwich::vcovCL of clm, soup", sqrt(diag(vcovCL(plain, cluster = soup$RESP))))
keep("cluster wald", "sandwich::vcovCL of clm, soup", zero(plain, "PROD", v = vcovCL(plain, cluster = soup$RESP)))
probit <- glm(I(Y == 0) ~ log(Volume) + log(Rate), binomial("probit"), vaso, control = list(epsilon = 1e-15, maxit = 200))
keep("sandwich expected", "sandwich::sandwich of glm, vaso", sqrt(diag(sandwich(probit))))

largest <- SURENESS ~ PROD * DAY + SOUPTYPE + SOUPFREQ + COLD + GENDER + AGEGROUP + LOCATION
for (k in c(aic = 2, bic = log(nrow(soup)))) {
  name <- if (k == 2) "aic" else "bic"
  keep(paste("step down", name), "stats::step of clm, soup", step(clm(largest, data = soup), largest, k = k, trace = 0)$anova$AIC)
  keep(paste("step up", name), "stats::step of clm, soup", step(clm(SURENESS ~ 1, data = soup), largest, k = k, trace = 0)$anova$AIC)
}

# The other ratios: each term's test and its parallelism, from VGAM's log-likelihoods.
families <- list(sequential = function(p) sratio(parallel = p), adjacent = function(p) acat(parallel = p),
                 reference = function(p) multinomial(parallel = p))
for (ratio in names(families)) {
  ll <- function(formula, p) logLik(vglm(formula, families[[ratio]](p), soup, epsilon = 1e-13, maxit = 100))
  tied <- ll(SURENESS ~ PROD + DAY, FALSE ~ 1)
  keep(paste("terms", ratio), "logLik of VGAM::vglm, soup", 2 * (tied - c(ll(SURENESS ~ DAY, FALSE ~ 1), ll(SURENESS ~ PROD, FALSE ~ 1))))
  keep(paste("parallel", ratio), "logLik of VGAM::vglm, soup",
       2 * (c(ll(SURENESS ~ PROD + DAY, FALSE ~ 1 + PROD), ll(SURENESS ~ PROD + DAY, FALSE ~ 1 + DAY), ll(SURENESS ~ PROD + DAY, FALSE)) - tied))
}

# An adjacent logit model is a log-linear one for the table of counts, for which glm has Rao's test.
counts <- transform(as.data.frame(xtabs(~ PROD + DAY + SURENESS, soup)), score = as.integer(SURENESS),
                    level = factor(SURENESS, ordered = FALSE), test = as.integer(PROD == "Test"), day = as.integer(DAY))
parallel <- glm(Freq ~ test * day + level + day:score + test:score, poisson, counts)
settled <- function(fit) update(fit, start = coef(fit))  # glm keeps the weights of its last step but one.
keep("score", "anova(test = 'Rao') of glm, soup", anova(settled(parallel), update(parallel, . ~ . - test:score + test:level), test = "Rao")$Rao[2])

mixed <- function(formula) clmm(formula, data = wine)
both <- mixed(rating ~ temp + contact + (1 | judge))
keep("mixed terms", "logLik of clmm, wine", c(gain(mixed(rating ~ contact + (1 | judge)), both), gain(mixed(rating ~ temp + (1 | judge)), both)))
keep("mixed variance", "logLik of clmm and clm, wine", gain(clm(rating ~ temp + contact, data = wine), both))

# The conditional logit is a Poisson model with a level for each case, which has the same profile and scores.
travel <- transform(data("travel"), y = as.integer(choice == "yes"), mode = relevel(mode, "car"))
choice <- settled(glm(y ~ factor(indv) + mode + gc + ttme, poisson, travel, control = list(epsilon = 1e-13)))
keep("choice terms", "drop1 of glm, travel", drop1(choice, ~ gc + ttme, test = "LRT")$LRT[-1])
keep("choice sandwich", "sandwich::vcovCL(cadjust = FALSE) of glm, travel",
     tail(sqrt(diag(vcovCL(choice, cluster = travel$indv, type = "HC0", cadjust = FALSE))), 5))
held <- function(b) glm(y ~ factor(indv) + mode + ttme + offset(b * gc), poisson, travel, control = list(epsilon = 1e-13))
fall <- function(b) deviance(held(b)) - deviance(choice) - qchisq(0.95, 1)
keep("choice profile", "uniroot on glm's deviance, travel",
     sapply(c(-0.02, 0.02), function(far) uniroot(fall, coef(choice)["gc"] + c(0, far), tol = 1e-10)$root))

versions <- paste(sapply(c("ordinal", "sandwich", "VGAM"), function(p) paste(p, packageVersion(p))), collapse = ", ")
keep("versions", paste0("R ", getRversion(), ", ", versions), 0)
write.csv(rows, "tests/Models.Tests/Inference/reference.csv", row.names = FALSE)
