# Sizes, powers and detectable differences from the t distribution.
rows <- list()
add <- function(case, value) rows[[length(rows) + 1]] <<- data.frame(case, value)
test <- function(...) power.t.test(..., tol = 1e-12)
add("size", test(delta = 10, sd = 24, power = 0.8)$n)
add("small size", test(delta = 2, sd = 1, power = 0.9, sig.level = 0.01)$n)
add("change", test(delta = 6, sd = 15 * sqrt(2 - 2 * 0.6), power = 0.8)$n)
add("power", test(n = 20, delta = 10, sd = 17)$power)
add("difference", test(n = 40, sd = 17, power = 0.9)$delta)

# A cluster trial is a t test of the clusters' means: here of 10 people, with an ICC of 0.05.
add("clusters", 10 * test(delta = 0.4, sd = sqrt(0.05 + 0.95 / 10), power = 0.8)$n)

by_t <- function(shift, df) pt(qt(0.975, df), df, shift, lower.tail = FALSE)
add("unequal", by_t(0.5 / sqrt(1 / 60 + 1 / 30), 88))
add("ancova", by_t(10 / (17 * sqrt(0.75 * 2 / 30)), 57))
v <- c((0.1 + 0.9 / 10) / 8, 1 / 80)
add("one arm", by_t(0.5 / sqrt(sum(v)), sum(v)^2 / sum(v^2 / c(7, 79))))

# Variances from the covariance matrix of a baseline and three follow-ups.
S <- matrix(0.7, 4, 4); S[1, ] <- S[, 1] <- 0.5; diag(S) <- 1
mean3 <- c(0, 1, 1, 1) / 3
slope <- c(post = 0, change = 1, ancova = drop(S[1, ] %*% mean3))
for (method in names(slope)) {
  w <- mean3 - c(slope[[method]], 0, 0, 0)
  add(paste("three", method), 2 * drop(w %*% S %*% w) * (qnorm(0.975) + qnorm(0.8))^2 / 0.4^2)
}
write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE)
