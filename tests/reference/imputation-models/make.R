suppressMessages({library(nnet); library(ordinal); library(mice)})
set.seed(4102)
n <- 120
d <- data.frame(x1 = round(rnorm(n), 3), x2 = rbinom(n, 1, 0.4), weight = round(runif(n, 0.2, 2), 2))
d$binary <- rbinom(n, 1, plogis(-0.4 + d$x1 - 0.8 * d$x2))
d$ordered <- findInterval(0.9 * d$x1 + 0.6 * d$x2 + rlogis(n), c(-1, 0.3, 1.5))
d$unordered <- apply(cbind(1, exp(d$x1), exp(0.5 - d$x1 + d$x2)), 1, function(p) sample(0:2, 1, prob = p))
write.csv(d, "data.csv", row.names = FALSE, quote = FALSE)

rows <- list()
put <- function(model, statistic, value) rows[[length(rows) + 1]] <<-
  data.frame(model, statistic, value = signif(as.vector(value), 10))
fitted <- function(model, estimates, covariance) {
  put(model, "estimate", estimates); put(model, "covariance", covariance)
}
f <- suppressWarnings(glm(binary ~ x1 + x2, binomial, d, weight, control = list(epsilon = 1e-14)))
fitted("binary", coef(f), vcov(f))
f <- multinom(factor(unordered) ~ x1 + x2, d, weight, Hess = TRUE, reltol = 1e-16, trace = FALSE)
fitted("unordered", t(coef(f)), vcov(f))
f <- clm(factor(ordered) ~ x1 + x2, data = d, weights = weight, control = list(gradTol = 1e-10))
slopes_first <- c(4, 5, 1, 2, 3)
fitted("ordered", coef(f)[slopes_first], vcov(f)[slopes_first, slopes_first])

put("correlation", "continuous", abs(cor(d$x1, d$binary)))
put("correlation", "categorical", sqrt(summary(lm(x1 ~ factor(unordered), d))$r.squared))

sets <- read.csv("../delta-imputation/pooling.csv")
without <- sapply(1:5, function(i) {
  p <- pool.scalar(sets$estimate[-i], sets$variance[-i], n = sets$df_complete[1] + 1, k = 1)
  c(p$qbar, sqrt(p$t), 2 * pt(-abs(p$qbar) / sqrt(p$t), p$df))
})
put("jackknife", "error", sqrt(4 / 5 * rowSums((without - rowMeans(without))^2)))
write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
