rows <- list()
put <- function(analysis, outcome, visit, group, variable, level, stats)
  rows[[length(rows) + 1]] <<- data.frame(analysis, outcome, visit, group, variable, level,
    statistic = names(stats), value = signif(unname(unlist(stats)), 10))
save_data <- function(d, file = "data.csv") {
  write.csv(d, file, row.names = FALSE, na = "", quote = FALSE)
  read.csv(file, na.strings = "")
}
finish <- function() write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
versus <- "intervention vs control"
n <- 300; set.seed(4101); treat <- rbinom(n, 1, 0.55)
d <- data.frame(id = 1:n, arm = c("control", "intervention")[treat + 1], age = round(rnorm(n, 40, 11)),
  female = rbinom(n, 1, 0.5), hardship = round(runif(n, 1, 5), 1), score_0 = round(rnorm(n, 20, 6), 1),
  coping_0 = round(rnorm(n, 5, 1.2), 2))
d$coping_6 <- with(d, round(2.5 + 0.5 * treat + 0.5 * coping_0 - 0.03 * score_0 + 0.1 * hardship + rnorm(n), 2))
d$score_6 <- with(d, round(12 - treat - 1.5 * coping_6 + 0.6 * score_0 + 0.05 * age + female + 2 * rchisq(n, 3), 1))
both <- runif(n) < plogis(-2.4 + 0.4 * treat + 0.06 * (d$score_0 - 20))
d$coping_6[both | runif(n) < 0.15] <- NA
d$score_6[both | runif(n) < plogis(-2 + 0.3 * (d$hardship - 3))] <- NA
d <- save_data(d)
outcome <- "score"; mediator <- "coping"; visit <- 6; covariates <- c("age", "female", "hardship"); seed <- 4102

suppressMessages(library(lavaan))
w <- data.frame(treat = as.numeric(d$arm == "intervention"), d[covariates],
  m0 = d[[paste0(mediator, "_0")]], y0 = d[[paste0(outcome, "_0")]],
  m = d[[paste0(mediator, "_", visit)]], y = d[[paste0(outcome, "_", visit)]])
path_model <- function(analysis, w, adjust, missing = "ml") {
  rhs <- paste(adjust, collapse = " + ")
  fit <- sem(sprintf("m ~ a*treat + %s \n y ~ direct*treat + b*m + %s \n indirect := a*b \n total := direct + a*b", rhs, rhs),
    data = w, missing = missing, meanstructure = TRUE, fixed.x = TRUE, information = "observed")
  stopifnot(lavInspect(fit, "converged")); p <- parameterEstimates(fit)
  for (k in c("a", "b", "direct", "indirect", "total")) with(p[p$label == k, ], put(analysis, outcome, visit,
    if (k == "b") "" else versus, mediator, k, c(estimate = est, se = se, ci_low = ci.lower, ci_high = ci.upper, p = pvalue)))
  v <- function(x) p$est[p$op == "~~" & p$lhs == x & p$rhs == x]
  put(analysis, outcome, visit, "", mediator, "", c(n = lavInspect(fit, "nobs"), loglik = as.numeric(logLik(fit)),
    residual_variance_mediator = v("m"), residual_variance_outcome = v("y")))
  setNames(p$est, p$label)[c("a", "b", "direct", "indirect", "total")]
}
adjust <- c("m0", "y0", covariates)
main <- path_model("fiml", w, adjust)
z <- transform(w, m = (m - mean(m0)) / sd(m0), m0 = (m0 - mean(m0)) / sd(m0),
                  y = (y - mean(y0)) / sd(y0), y0 = (y0 - mean(y0)) / sd(y0))
invisible(path_model("fiml_standardised", z, adjust))
invisible(path_model("fiml_no_mediator_baseline", w, c("y0", covariates)))
invisible(path_model("complete_case", w, adjust, "listwise"))
put("observed", outcome, visit, "overall", mediator, "", with(w, c(n = length(y), n_complete = sum(!is.na(m + y)),
  n_mediator_only = sum(!is.na(m) & is.na(y)), n_outcome_only = sum(is.na(m) & !is.na(y)), n_neither = sum(is.na(m) & is.na(y)))))

# The same maximum by EM on the bivariate regression of (m, y) on X: a check, and fast enough to bootstrap.
em <- function(X, Z) {
  keep <- rowSums(!is.na(Z)) > 0; X <- X[keep, ]; Z <- Z[keep, ]
  gone <- list(which(is.na(Z[, 1])), which(is.na(Z[, 2]))); P <- solve(crossprod(X), t(X))
  for (k in 1:2) Z[gone[[k]], k] <- mean(Z[, k], na.rm = TRUE)
  extra <- c(0, 0); old <- Inf
  repeat {
    B <- P %*% Z; mu <- X %*% B; S <- (crossprod(Z - mu) + diag(extra)) / nrow(Z)
    for (k in 1:2) { i <- gone[[k]]; o <- 3 - k
      Z[i, k] <- mu[i, k] + S[1, 2] / S[o, o] * (Z[i, o] - mu[i, o])
      extra[k] <- length(i) * (S[k, k] - S[1, 2]^2 / S[o, o]) }
    now <- c(B[2, ], S[1, 2] / S[1, 1]); if (max(abs(now - old)) < 1e-9) break; old <- now
  }
  a <- now[[1]]; b <- now[[3]]; total <- now[[2]]
  c(a = a, b = b, direct = total - a * b, indirect = a * b, total = total)
}
X <- cbind(1, as.matrix(w[c("treat", adjust)])); Z <- as.matrix(w[c("m", "y")])
cat("lavaan against EM:", max(abs(em(X, Z) - main)), "\n"); stopifnot(max(abs(em(X, Z) - main)) < 1e-4)
set.seed(seed); reps <- 8000
draws <- replicate(reps, { i <- sample(nrow(X), replace = TRUE); em(X[i, ], Z[i, ]) })
for (k in rownames(draws)) {
  q <- quantile(draws[k, ], c(0.025, 0.975), names = FALSE)
  spread <- apply(replicate(1000, quantile(sample(draws[k, ], 1000, TRUE), c(0.025, 0.975))), 1, sd)
  put("fiml_bootstrap", outcome, visit, if (k == "b") "" else versus, mediator, k, c(se = sd(draws[k, ]),
    ci_low = q[1], ci_high = q[2], mc_se_limit = max(spread) * sqrt(1000 / reps), mc_se_limit_1000 = max(spread)))
}
finish()
