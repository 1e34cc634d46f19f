# Writes data.csv and expected.csv. Run from this folder: Rscript make.R
suppressMessages({ library(lmerTest); library(metafor) })
set.seed(11)
days <- c(v1 = 42, v2 = 183, v3 = 365)
sizes <- c(40, 65, 25, 90, 30, 55, 14, 48)
w <- do.call(rbind, lapply(seq_along(sizes), function(t) {
  n <- sizes[t]; d <- data.frame(trial = paste0("T", t), arm = rep_len(c("a", "c"), n))
  rho <- runif(1, 0.3, 0.85)
  for (o in c("y", "z")) {
    base <- rnorm(n); has <- o == "y" || t %% 3 != 0
    show <- function(x, p) ifelse(has & runif(n) > p, round(50 + 3 * t + 8 * x, 1), NA)
    d[[paste0(o, "_v0")]] <- show(base, 0.05)
    for (v in 1:3) {
      r <- rho - days[v] / 2500
      d[[paste0(o, "_v", v)]] <- show(r * base + sqrt(1 - r^2) * rnorm(n), if ((t + v) %% 4 == 0) 1 else 0.12 * v)
    }
  }
  d
}))
w <- cbind(id = seq_len(nrow(w)), w)
write.csv(w, "data.csv", row.names = FALSE, quote = FALSE, na = "")

rows <- list()
put <- function(analysis, values, outcome = "", visit = "", variable = "", level = "")
  rows[[length(rows) + 1]] <<- data.frame(analysis, outcome, visit, group = "", variable, level,
    statistic = names(values), value = sprintf("%.12g", as.numeric(values)))
effect <- function(b, se, df) c(estimate = b, se = se, df = df, ci_low = b - qt(0.975, df) * se,
  ci_high = b + qt(0.975, df) * se)
spread <- function(d) c(mean = mean(d$r), median = median(d$r), sd = if (nrow(d) > 1) sd(d$r), min = min(d$r),
  max = max(d$r), q1 = unname(quantile(d$r, 0.25, type = 2)), q3 = unname(quantile(d$r, 0.75, type = 2)),
  n_correlations = nrow(d), n_trials = length(unique(d$trial)), n_outcomes = length(unique(d$outcome)),
  n_visits = length(unique(d$visit)), n_most_pairs = max(d$n))

found <- NULL
for (t in unique(w$trial)) for (o in c("y", "z")) for (v in names(days)) {
  d <- na.omit(w[w$trial == t, paste0(o, c("_v0", paste0("_", v)))])
  if (nrow(d) > 0) put("all", c(n_pairs = nrow(d)), o, v, level = t)
  if (nrow(d) < 10) next
  test <- cor.test(d[[1]], d[[2]]); r <- unname(test$estimate); se <- r / unname(test$statistic)
  put("all", c(estimate = r, se = se, ci_low = test$conf.int[1], ci_high = test$conf.int[2], p = test$p.value), o, v, level = t)
  found <- rbind(found, data.frame(trial = t, outcome = o, visit = v, r, se, n = nrow(d), months = days[[v]] * 12 / 365.25))
}
put("all", spread(found), variable = "correlations")
for (d in split(found, found$trial)) put("all", spread(d), variable = "correlations", level = d$trial[1])
for (d in split(found, found$outcome)) put("all", spread(d), d$outcome[1], variable = "correlations")
for (d in split(found, found$visit)) put("all", spread(d), visit = d$visit[1], variable = "correlations")
for (d in split(w, w$trial))
  put("all", c(n_baseline = sum(!is.na(d$y_v0) | !is.na(d$z_v0))), variable = "correlations", level = d$trial[1])

from_lm <- function(fit, i) c(effect(coef(summary(fit))[i, 1], coef(summary(fit))[i, 2], fit$df.residual), p = coef(summary(fit))[i, 4])
from_lmer <- function(model, i) {
  s <- coef(summary(lmer(model, found, control = lmerControl("bobyqa", optCtrl = list(rhoend = 1e-12)))))
  c(effect(s[i, 1], s[i, 2], s[i, 3]), p = s[i, 5])
}
put("all", from_lm(lm(r ~ 1, found), 1), variable = "unweighted")
fixed <- rma(r, sei = se, data = found, method = "FE")
put("all", c(estimate = fixed$b[1], se = fixed$se, ci_low = fixed$ci.lb, ci_high = fixed$ci.ub), variable = "weighted")
put("all", from_lmer(r ~ (1 | trial), 1), variable = "clustered")
put("all", from_lmer(r ~ months + (1 | trial), 1), variable = "intercept")
put("all", from_lmer(r ~ months + (1 | trial), 2), variable = "slope")
put("one", from_lm(lm(r ~ months, found[found$trial == "T4", ]), 2), variable = "slope")
put("single", from_lm(lm(r ~ 1, found[found$outcome == "y" & found$visit == "v1", ]), 1), variable = "clustered")

bins <- hist(found$r, seq(-1, 1, 0.05), right = FALSE, plot = FALSE)
for (i in seq_along(at <- which(bins$counts > 0)))
  put("all", c(low = round(bins$breaks[at[i]], 2), n = bins$counts[at[i]]), variable = "histogram", level = paste("bin", i))
write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
