# Writes data.csv and expected.csv. Run from this folder: Rscript make.R
suppressMessages({library(systemfit); library(lme4)})
set.seed(20)
n <- 300
d <- data.frame(id = sprintf("%03d", 1:n), trial = rep(paste0("T", 1:5), c(40, 50, 60, 70, 80)),
                arm = c("a", "c"), age = round(runif(n, 20, 80)), sex = sample(c("F", "M"), n, TRUE))
a <- d$arm == "a"
frail <- rnorm(n)
cell <- as.integer(factor(paste(d$trial, d$arm)))
d$u_v0 <- round(pmin(1, 0.55 - 0.1 * frail + rnorm(n, 0, 0.1)), 3)
d$u_v1 <- round(pmin(1, 0.58 - 0.15 * frail + 0.03 * a + rnorm(n, 0, 0.1)), 3)
d$u_v2 <- round(pmin(1, 0.60 - 0.15 * frail + 0.05 * a + rnorm(n, 0, 0.1)), 3)
rate <- exp(0.5 + 0.5 * frail + d$age / 100 + rnorm(5, 0, 0.3)[factor(d$trial)] + rnorm(10, 0, 0.2)[cell])
d$gp_v1 <- rpois(n, rate)
d$gp_v2 <- rpois(n, 2 * rate)
d$u_v2[sample(n, 20)] <- NA
d$gp_v1[sample(n, 15)] <- NA
write.csv(d, "data.csv", row.names = FALSE, quote = FALSE, na = "")

d$qalys <- ((d$u_v0 + d$u_v1) / 2 * 91 + (d$u_v1 + d$u_v2) / 2 * 274) / 365
d$care <- 40 * (d$gp_v1 + d$gp_v2)
d$cost <- d$care + 500 * a
d$a <- 1 * a
d <- d[complete.cases(d), ]
rows <- list()
add <- function(variable, level, ...) {
  values <- c(...)
  rows[[length(rows) + 1]] <<- data.frame(variable, level, statistic = names(values), value = unname(values))
}
effect <- function(variable, level, estimate, se, df) {
  margin <- qt(0.975, df) * se
  add(variable, level, estimate = estimate, se = se, df = df, ci_low = estimate - margin,
      ci_high = estimate + margin, p = 2 * pt(-abs(estimate / se), df))
}

fit <- systemfit(list(cost = cost ~ a + trial + sex + age + I(age^2), qalys = qalys ~ a + trial + sex + u_v0),
                 method = "SUR", data = d)
b <- unname(coef(fit)[c("cost_a", "qalys_a")])
v <- unname(vcov(fit)[c("cost_a", "qalys_a"), c("cost_a", "qalys_a")])
df <- sapply(fit$eq, function(each) each$df.residual)
effect("cost", "", b[1], sqrt(v[1, 1]), df[1])
effect("qalys", "", b[2], sqrt(v[2, 2]), df[2])
net <- function(worth) c(sum(c(-1, worth) * b), sqrt(c(-1, worth) %*% v %*% c(-1, worth)))
effect("", "", net(30000)[1], net(30000)[2], min(df))
add("icer", "", ratio = b[1] / b[2])
add("plane", "", correlation = cov2cor(v)[1, 2], radius = sqrt(2 * qf(0.95, 2, min(df))))
for (worth in c(10000, 20000)) {
  add("acceptability", worth, percent_cost_effective = 100 * pt(net(worth)[1] / net(worth)[2], min(df)))
}
add("cost", "", mean_first = mean(d$cost[d$a == 1]), sd_second = sd(d$cost[d$a == 0]))
simple <- lm(I(30000 * qalys - cost) ~ a + trial + sex + age + I(age^2) + u_v0, d)
effect("", "regression", coef(simple)[["a"]], sqrt(vcov(simple)["a", "a"]), simple$df.residual)

model <- care ~ a + qalys + age + (1 | trial) + (1 | trial:arm)
mixed <- lmer(model, d)
theta <- getME(mixed, "theta")
deviance_at <- lmer(model, d, devFunOnly = TRUE)
add("mixed", "", trial_ratio = theta[["trial.(Intercept)"]]^2, arm_ratio = theta[["trial:arm.(Intercept)"]]^2,
    setNames(fixef(mixed), paste0("b", 0:3)), loglik_gain = (deviance_at(c(1, 1)) - REMLcrit(mixed)) / 2)
errors <- rowSums(sapply(unique(d$trial), function(left) {
  others <- d[d$trial != left, ]
  held <- d[d$trial == left, ]
  predicted <- pmax(0, predict(suppressMessages(lmer(model, others)), held, re.form = NA))
  c(sum((held$care - predicted)^2), sum((held$care - mean(others$care))^2))
}))
add("mixed", "", r2 = 1 - errors[1] / errors[2])
write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
