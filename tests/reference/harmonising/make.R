set.seed(41)
trial <- rep(c("A", "B", "C", "D"), c(21, 17, 25, 12))
d <- data.frame(id = sprintf("P%02d", seq_along(trial)), trial, arm = c("a", "c")[seq_along(trial) %% 2 + 1])
for (v in c("v0", "v1")) {
  x <- pmin(pmax(round(rnorm(nrow(d), 11, 5)), 0), 24)
  u <- round(pmin(1.05 - 0.04 * x + 0.05 * (trial == "B") + rnorm(nrow(d), 0, 0.15), 1), 3)
  x[runif(nrow(d)) < 0.08] <- NA
  u[runif(nrow(d)) < 0.08 | trial == "D"] <- NA
  d[paste0(c("x_", "u_"), v)] <- list(x, u)
}
write.csv(d, "data.csv", row.names = FALSE, na = "", quote = FALSE)

long <- na.omit(data.frame(id = d$id, trial, x = c(d$x_v0, d$x_v1), u = c(d$u_v0, d$u_v1)))
for (t in unique(long$trial)) {
  own <- long$trial == t
  long$p[own] <- pmin(predict(lm(u ~ x, long[!own, ]), long[own, ]), 1)
}
e <- long$p - long$u
low <- long$u < 0.5
out <- c(
  n = nrow(long), n_participants = length(unique(long$id)), bias = mean(e), mae = mean(abs(e)),
  rmse = sqrt(mean(e^2)), r2 = 1 - sum(e^2) / sum((long$u - mean(long$u))^2),
  setNames(coef(lm(u ~ x, long)), c("b0", "b1")), low_bias = mean(e[low]), high_bias = mean(e[!low])
)
for (type in c(2, 6, 7)) {
  out[paste0("type", type, "_", 1:2)] <- quantile(d$u_v0, 1:2 / 3, na.rm = TRUE, type = type)
}
write.csv(data.frame(statistic = names(out), value = out), "expected.csv", row.names = FALSE, quote = FALSE)
