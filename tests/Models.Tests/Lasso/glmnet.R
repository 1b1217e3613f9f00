# Writes glmnet.csv: binomial lasso paths and their cross-validation, from glmnet. Run it in this folder.
library(glmnet)
data <- function(name) read.csv(file.path("../../../reference/data", name))
path <- function(case, x, y, weights = rep(1, length(y))) {
  usual <- glmnet(x, y, family = "binomial", weights = weights)$lambda
  lambda <- usual[c(1, 2, seq(6, 41, by = 5))]
  cv <- cv.glmnet(x, y, family = "binomial", weights = weights, lambda = lambda, foldid = (seq_along(y) - 1) %% 5 + 1,
                  thresh = 1e-22, maxit = 1e8)
  values <- rbind(as.matrix(coef(cv$glmnet.fit)), deviance = cv$cvm, standardError = cv$cvsd)
  data.frame(case, penalty = rep(lambda, each = nrow(values)), name = rownames(values), value = signif(c(values), 10))
}
glass <- data("glass.csv")
housing <- data("housing.csv")
wide <- glass[seq(1, 214, by = 7), ]
write.csv(row.names = FALSE, file = "glmnet.csv", quote = FALSE, rbind(
  path("glass", as.matrix(glass[1:9]), glass$type == "WinF"),
  path("housing", model.matrix(~ Infl + Type + Cont, housing)[, -1], housing$Sat == "High", housing$Freq),
  subset(path("wide", model.matrix(~ .^2, wide[1:9])[, -1], wide$type == "WinF"), value != 0)))
