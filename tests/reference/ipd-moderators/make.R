suppressMessages({ library(lmerTest); library(metafor); library(glmnet) })
rows <- list()
put <- function(analysis, outcome, variable, level, stats)
  rows[[length(rows) + 1]] <<- data.frame(analysis, outcome, visit = 1, group = "a vs c", variable, level,
    statistic = names(stats), value = signif(unname(unlist(stats)), 10))
set.seed(3107); sizes <- c(150, 260, 90, 310, 120, 200, 170, 240)
d <- do.call(rbind, lapply(seq_along(sizes), function(k) {
  n <- sizes[k]; t <- sample(as.numeric(1:n <= n * if (k %% 3 == 0) 2 / 3 else 1 / 2))
  age <- round(rnorm(n, runif(1, 42, 55), 10)); y0 <- round(rnorm(n, rnorm(1, 40, 4), 10), 1)
  weeks <- round(runif(n, 1, 80)); work <- sample(c("full", "part", "none"), n, TRUE, runif(3, 1, 3))
  y <- rnorm(1, 0, 4) + 0.6 * y0 + 4 * log(weeks) + rnorm(n, 0, 9) +
    t * (rnorm(1, -4, 4) + 0.3 * (age - 48) + 2 * (work == "none") + log(weeks) - 3.4)
  good <- rbinom(n, 1, plogis(rnorm(1, -0.4, 0.6) - 0.04 * (y0 - 40) + t * (rnorm(1, 0.6, 0.7) - 0.03 * (age - 48))))
  data.frame(id = sprintf("%d%03d", k, 1:n), arm = c("c", "a")[t + 1], trial = paste0("t", k), age, weeks, work,
    y_0 = y0, y_1 = round(y, 1), good_1 = good)
}))
write.csv(d, "data.csv", row.names = FALSE, quote = FALSE)
d <- transform(d, t = as.numeric(arm == "a"), part = as.numeric(work == "part"), none = as.numeric(work == "none"))
between <- function(x) ave(x, d$trial); within <- function(x) x - between(x)
tight <- list(rhoend = 1e-10)
linear <- function(f) lmer(update(f, . ~ . + (1 + t | trial)), d, control = lmerControl("bobyqa", optCtrl = tight))
logistic <- function(f) glmer(update(f, . ~ . + (1 + t | trial)), d, binomial,
  control = glmerControl("bobyqa", optCtrl = tight, tolPwrss = 1e-13))
coefs <- function(fit, term, scale = identity) { s <- coef(summary(fit))[term, ]; c(estimate = scale(s[[1]]), se = s[[2]]) }
joint <- function(fit, terms) {
  L <- diag(length(fixef(fit)))[match(terms, names(fixef(fit))), , drop = FALSE]
  if (isLMM(fit)) return(c(p_overall = contestMD(fit, L)[["Pr(>F)"]]))
  b <- fixef(fit)[terms]; c(p_overall = pchisq(b %*% solve(as.matrix(vcov(fit))[terms, terms], b), length(b), lower.tail = FALSE))
}

fit <- logistic(good_1 ~ t + I(y_0 / 10 - 4)); V <- VarCorr(fit)$trial
put("meta", "good", "", "", c(coefs(fit, "t", exp), tau2 = V[2, 2], intercept_variance = V[1, 1], covariance = V[1, 2], loglik = logLik(fit)))
for (outcome in c("y", "good")) {
  scale <- if (outcome == "y") identity else exp; f <- as.formula(paste0(outcome, "_1 ~ t + y_0"))
  own <- t(sapply(split(d, d$trial), function(x)
    coefs(if (outcome == "y") lm(f, x) else glm(f, binomial, x, control = list(epsilon = 1e-14)), "t")))
  r <- rma(own[, 1], sei = own[, 2], control = list(threshold = 1e-12)); reach <- qt(0.975, r$k - 2) * sqrt(r$tau2 + r$se^2)
  put("meta", outcome, "", "two_stage", c(estimate = scale(r$b[[1]]), se = r$se, tau2 = r$tau2, i2 = r$I2, q = r$QE,
    pi_low = scale(r$b[[1]] - reach), pi_high = scale(r$b[[1]] + reach)))
  for (k in seq_along(sizes)) put("meta", outcome, "", rownames(own)[k], c(estimate = scale(own[k, 1]), se = own[k, 2], weight = weights(r)[[k]]))
  model <- if (outcome == "y") linear else logistic
  base <- as.formula(paste0(outcome, "_1 ~ t + I(y_0 / 10 - 4)"))
  fit <- model(update(base, . ~ . + part + none))
  for (level in c("part", "none")) put("prognostic", outcome, "work", level, coefs(fit, level, scale))
  put("prognostic", outcome, "work", "", joint(fit, c("part", "none")))
  d <- transform(d, w1 = within(part), w2 = within(none), b1 = 10 * (between(part) - 1 / 3), b2 = 10 * (between(none) - 1 / 3))
  fit <- model(update(base, . ~ . + t * (w1 + w2 + b1 + b2)))
  put("moderators", outcome, "work", "part", coefs(fit, "t:w1", scale)); put("moderators", outcome, "work", "none", coefs(fit, "t:w2", scale))
  put("moderators", outcome, "work", "", joint(fit, c("t:w1", "t:w2")))
}

# The closed test among fractional polynomials, by a fit of every one.
z <- 0.2 + 0.8 * (d$weeks - min(d$weeks)) / diff(range(d$weeks)); powers <- c(-2, -1, -0.5, 0, 0.5, 1, 2, 3)
power <- function(p) if (p == 0) log(z) else z^p
fp <- function(p) if (length(p) == 1) cbind(power(p)) else cbind(power(p[1]), power(p[2]) * if (p[1] == p[2]) log(z) else 1)
dev <- function(p) -2 * as.numeric(logLik(lm(y_1 ~ trial * t + y_0 + fp(p), d)))
pairs <- subset(expand.grid(a = powers, b = powers), a <= b)
one <- powers[which.min(sapply(powers, dev))]; two <- unlist(pairs[which.min(apply(pairs, 1, dev)), ])
chosen <- if (dev(1) - dev(two) < qchisq(0.95, 3)) 1 else if (dev(one) - dev(two) < qchisq(0.95, 2)) one else two
W <- apply(fp(chosen), 2, within); B <- apply(fp(chosen), 2, between)
fit <- linear(y_1 ~ y_0 + t * (W + B))
put("moderators", "y", "weeks", "", c(setNames(chosen, paste0("power_", seq_along(chosen))), joint(fit, grep("^t:W", names(fixef(fit)), value = TRUE))))

# The lasso. glmnet scales penalty factors to average 1, so its lambda is the penalty times their mean.
main <- sapply(d[c("age", "weeks", "part", "none")], within); crossed <- within(d$t) * main
size <- sqrt(colMeans(crossed^2)); free <- cbind(model.matrix(~ trial * t, d)[, -1], d$y_0 / 10 - 4, base::scale(main))
X <- cbind(sweep(crossed, 2, size, "/"), free); factors <- rep(1:0, c(4, ncol(free)))
lasso <- function(y, penalties, rows = TRUE, ...) glmnet(X[rows, ], y[rows], lambda = penalties * mean(factors),
  penalty.factor = factors, standardize = FALSE, thresh = 1e-18, maxit = 1e7, ...)
folds <- seq_len(nrow(d)) %% 10
grid <- function(r) max(abs(colMeans(X[, 1:4] * r))) * 10^seq(0, -3, length.out = 60)
penalties <- grid(resid(lm(d$y_1 ~ free)))
errors <- sapply(0:9, function(k) colSums((predict(lasso(d$y_1, penalties, folds != k), X[folds == k, ]) - d$y_1[folds == k])^2))
best <- penalties[which.min(rowSums(errors))]
put("lasso", "y", "", "", c(penalty = best, coef(lasso(d$y_1, best))[2:5, 1] / size))
put("lasso", "good", "", "", c(penalty = 0.008, coef(lasso(d$good_1, 0.008, family = "binomial"))[2:5, 1] / size))
write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
