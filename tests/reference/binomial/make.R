# Writes data.csv and expected.csv. Run from this folder: Rscript make.R
library(geepack)
set.seed(20)
n <- 150; arms <- c("control", "low", "high"); visits <- c("v1", "v2", "v3")
w <- data.frame(id = 1:n, arm = sample(rep(arms, n / 3)), site = sample(c("east", "west"), n, TRUE))
person <- rnorm(n, 0, 0.55)
for (t in 0:3) {
  mean <- plogis(person + rnorm(n, 0, 0.3) + 0.2 * (w$site == "west") - 0.1 * t * match(w$arm, arms))
  days <- rbinom(n, 30, rbeta(n, 8 * mean, 8 * (1 - mean)))
  w[[paste0("days_v", t)]] <- ifelse(runif(n) < c(0.04, 0.15, 0.2, 0.25)[t + 1], NA, days)
}
w$kept_v0 <- w$days_v0; w$kept_v1 <- w$days_v1   # the same, but nobody returns after a missed visit
w$kept_v2 <- ifelse(is.na(w$kept_v1), NA, w$days_v2); w$kept_v3 <- ifelse(is.na(w$kept_v2), NA, w$days_v3)
write.csv(w, "data.csv", row.names = FALSE, quote = FALSE, na = "")

rows <- list()
put <- function(analysis, values, visit = "", group = "", variable = "", level = "")
  rows[[length(rows) + 1]] <<- data.frame(analysis, outcome, visit, group, variable, level,
    statistic = names(values), value = sprintf("%.10g", as.numeric(values)))
w$arm <- factor(w$arm, arms); w$site <- factor(w$site)
w$base <- ifelse(is.na(w$days_v0), mean(w$days_v0, na.rm = TRUE), w$days_v0) / 30
baseline_sd <- sd(w$days_v0 / 30, na.rm = TRUE)

analyse <- function(analysis, visits, terms, corstr) {
  l <- do.call(rbind, lapply(visits, function(v) cbind(w, visit = v, k = w[[paste0(outcome, "_", v)]])))
  l$visit <- factor(l$visit, visits); l$t <- as.integer(l$visit)
  l <- l[!is.na(l$k), ]; l <- l[order(l$id, l$t), ]
  pairs <- combn(seq_along(visits), 2); pair_names <- paste(pairs[1, ], pairs[2, ])
  # One row for each pair of a person's own visits, marking which correlation it has.
  own <- unlist(lapply(split(l$t, l$id), function(t) if (length(t) > 1) combn(t, 2, paste, collapse = " ")))
  zcor <- outer(own, pair_names, "==") * 1
  model <- reformulate(terms, "cbind(k, 30 - k)")
  control <- geese.control(epsilon = 1e-12, maxit = 200)
  fit <- eval(if (corstr != "userdefined")
    bquote(geeglm(.(model), binomial("identity"), l, id = id, waves = t, corstr = corstr, control = control, mustart = rep(0.4, nrow(l))))
  else
    bquote(geeglm(.(model), binomial("identity"), l, id = id, zcor = zcor, corstr = "userdefined", control = control, mustart = rep(0.4, nrow(l)))))
  stopifnot(fit$geese$error == 0)
  x <- function(a, v) { r <- l[1, ]; r$arm[] <- a; r$visit[] <- v; model.matrix(model, r)[1, ] }
  for (v in visits) for (p in combn(arms, 2, simplify = FALSE)) {
    L <- x(p[2], v) - x(p[1], v)
    b <- sum(L * coef(fit)); se <- sqrt(drop(L %*% fit$geese$vbeta %*% L)); q <- qnorm(0.975)
    put(analysis, c(estimate = b, se = se, ci_low = b - q * se, ci_high = b + q * se,
      p = 2 * pnorm(-abs(b / se)), d = b / baseline_sd), v, paste(p[2], "vs", p[1]))
  }
  for (j in seq_along(pair_names))
    put(analysis, c(working_correlation = fit$geese$alpha[[j]]), visits[pairs[1, j]], "", "visit", visits[pairs[2, j]])
  put(analysis, c(n_obs = nrow(l), dispersion = 30 * fit$geese$gamma[[1]]))
}
adjusted <- c("arm * visit", "base", "site")
outcome <- "kept"
analyse("dropout", visits, adjusted, "unstructured")
outcome <- "days"
analyse("two", visits[1:2], adjusted, "exchangeable")
analyse("three", visits, adjusted, "userdefined")
analyse("unadjusted", visits, "arm * visit", "userdefined")
write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
