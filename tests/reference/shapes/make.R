# Box plots, densities and normal quantiles of simulated samples. Run from this folder.
set.seed(20)
samples <- list(
  skewed = round(rlnorm(150, 3, 0.8), 2),
  rating = pmin(10, pmax(0, round(rnorm(300, 6, 3)))),
  narrow = round(rnorm(300, 5, 0.9)),
  mostly_zero = c(rep(0, 30), 0.4, 1.7, 2.5),
  tiny = round(rnorm(8, 3e-6, 1e-6), 9)
)
rows <- function(name, statistic, at, value) data.frame(sample = name, statistic, at, value)
expected <- do.call(rbind, lapply(names(samples), function(name) {
  x <- samples[[name]]
  box <- boxplot.stats(x)
  smooth <- density(x, n = 2^16, from = min(x), to = max(x))
  at <- seq(1, 2^16, length.out = 16)
  normal <- qqnorm(sort(x), plot.it = FALSE)
  rbind(
    rows(name, c("whisker_low", "q1", "median", "q3", "whisker_high"), NA, box$stats),
    rows(name, c("n_outliers", "bandwidth"), NA, c(length(box$out), bw.nrd0(x))),
    rows(name, "density", smooth$x[at], smooth$y[at]),
    if (name %in% c("skewed", "tiny")) rows(name, "quantile", normal$x, normal$y)
  )
}))
write.csv(stack(samples), "data.csv", row.names = FALSE, quote = FALSE)
write.csv(expected, "expected.csv", row.names = FALSE, quote = FALSE, na = "")
