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
n <- 400; set.seed(4201); offered <- rbinom(n, 1, 0.5)
d <- data.frame(id = 1:n, arm = c("control", "intervention")[offered + 1], age = round(rnorm(n, 40, 11)),
  female = rbinom(n, 1, 0.5), degree = rbinom(n, 1, 0.3), score_0 = round(rnorm(n, 20, 6), 1),
  therapist = ifelse(offered == 1, sample(10, n, replace = TRUE), NA))
complier <- rbinom(n, 1, with(d, plogis(-1.2 + 0.04 * age - 0.4 * female + 0.9 * degree)))
d$complied <- ifelse(offered == 1, complier, NA)
d$score_6 <- round(8 + 0.6 * d$score_0 - 2 * complier - 3 * complier * offered +
  ifelse(offered == 1, rnorm(10)[d$therapist], 0) + rnorm(n, 0, 4), 1)
d <- save_data(d)
outcome <- "score"; visit <- 6; predictors <- c("age", "female", "degree")

suppressMessages({ library(AER); library(numDeriv) })
y <- d[[paste0(outcome, "_", visit)]]; y0 <- d[[paste0(outcome, "_0")]]
treat <- as.numeric(d$arm == "intervention"); received <- ifelse(treat == 1, d$complied, 0)
wald <- function(est, se, df = Inf) c(estimate = est, se = se, ci_low = est - qt(0.975, df) * se,
  ci_high = est + qt(0.975, df) * se, p = 2 * pt(-abs(est / se), df))
latent <- function(analysis, predictors, separate = FALSE) {
  W <- cbind(intercept = rep(1, nrow(d)), as.matrix(d[predictors]))
  # Outcome design rows for a complier (X1) and a non-complier (X0).
  X1 <- cbind(cace = treat, intercept_complier = 1, intercept_noncomplier = 0, baseline = y0)
  X0 <- cbind(0, 0, 1, y0)
  if (separate) { X1 <- cbind(X1, 0); X0 <- cbind(0, 0, 1, 0, y0); colnames(X1)[4:5] <- c("baseline_complier", "baseline_noncomplier") }
  ib <- seq_len(ncol(X1)); ig <- ncol(X1) + seq_len(ncol(W)); is <- max(ig) + 1
  parts <- function(p) { pi <- plogis(W %*% p[ig])
    cbind(pi * dnorm(y, X1 %*% p[ib], exp(p[is])) * (treat == 0 | received == 1),
          (1 - pi) * dnorm(y, X0 %*% p[ib], exp(p[is])) * (treat == 0 | received == 0)) }
  nll <- function(p) -sum(log(rowSums(parts(p))))
  score <- function(p) { f <- parts(p); r <- f[, 1] / rowSums(f); s2 <- exp(2 * p[is])
    e1 <- y - X1 %*% p[ib]; e0 <- y - X0 %*% p[ib]
    -c((crossprod(X1, r * e1) + crossprod(X0, (1 - r) * e0)) / s2, crossprod(W, r - plogis(W %*% p[ig])),
       sum(r * e1^2 + (1 - r) * e0^2) / s2 - length(y)) }
  m_step <- function(r) { f <- lm.wfit(rbind(X1, X0), c(y, y), c(r, 1 - r))
    c(f$coefficients, glm.fit(W, r, family = quasibinomial())$coefficients, log(sum(c(r, 1 - r) * f$residuals^2) / length(y)) / 2) }
  start <- m_step(ifelse(treat == 1, received, mean(received[treat == 1])))
  scale <- sqrt(diag(solve(optimHess(start, nll, score)))); set.seed(1)
  fits <- lapply(1:20, function(k) optim(start + (k > 1) * rnorm(length(start)) * 2 * scale, nll, score, method = "BFGS",
    control = list(parscale = scale, reltol = 1e-15, maxit = 5000)))
  values <- sapply(fits, `[[`, "value"); p <- fits[[which.min(values)]]$par
  se <- sqrt(diag(solve(jacobian(score, p)))); names(se) <- names(p)
  q <- start; for (k in 1:300) { f <- parts(q); q <- m_step(f[, 1] / rowSums(f)) }
  cat(analysis, "starts at the best maximum:", sum(values < min(values) + 1e-6), " optim against EM:", max(abs(p - q)), "\n")
  stopifnot(max(abs(p - q)) < 1e-4)
  put(analysis, outcome, visit, versus, "cace", "", wald(p[[1]], se[[1]]))
  for (k in ib[-1]) put(analysis, outcome, visit, "", colnames(X1)[k], "outcome_model", c(estimate = p[[k]], se = se[[k]]))
  for (k in seq_along(ig)) put(analysis, outcome, visit, "", colnames(W)[k], "class_model", c(estimate = p[[ig[k]]], se = se[[ig[k]]]))
  put(analysis, outcome, visit, "", "", "", c(n = length(y), loglik = -nll(p), residual_variance = exp(2 * p[[is]]),
    complier_share = mean(plogis(W %*% p[ig]))))
}
latent("latent_class", predictors)
latent("latent_class_no_predictors", character())
latent("latent_class_separate_slopes", predictors, TRUE)
iv <- ivreg(y ~ received + y0 | treat + y0)
put("two_stage_least_squares", outcome, visit, versus, "cace", "", c(wald(coef(iv)[[2]], sqrt(vcov(iv)[2, 2]), iv$df.residual),
  df = iv$df.residual, se_hc0 = sqrt(vcovHC(iv, type = "HC0")[2, 2]), se_hc1 = sqrt(vcovHC(iv, type = "HC1")[2, 2]),
  se_cr1 = sqrt(vcovCL(iv, cluster = ifelse(treat == 1, d$therapist, -d$id), type = "HC1")[2, 2])))
itt <- lm(y ~ treat + y0)
put("itt", outcome, visit, versus, "", "", c(wald(coef(itt)[[2]], sqrt(vcov(itt)[2, 2]), itt$df.residual), df = itt$df.residual))
put("observed", outcome, visit, "intervention", "complied", "", c(n = sum(treat), n_complied = sum(received)))
finish()
