# Writes data.csv and expected.csv. Run from this folder: Rscript make.R
library(numDeriv)
set.seed(18)
n <- 240; arms <- c("control", "low", "high")
w <- data.frame(id = 1:n, arm = sample(rep(arms, n / 3)), age = round(rnorm(n, 50, 12)),
  site = sample(c("east", "north", "west"), n, TRUE, c(0.5, 0.35, 0.15)), sex = sample(c("F", "M"), n, TRUE))
draw <- function(x) ifelse(runif(n) < plogis(x), "Yes", "No")
w$well_v0 <- draw(-0.5)
for (t in 1:2) {
  y <- draw(-1.4 + 0.25 * t * match(w$arm, arms) + (w$well_v0 == "Yes") - 0.04 * (w$age - 50))
  w[[paste0("well_v", t)]] <- ifelse(runif(n) < plogis(-2.4 + 0.5 * t + 0.03 * (w$age - 50)), NA, y)
}
w$site_none_v1 <- ifelse(w$site == "west", "No", w$well_v1)   # a covariate's level with no events
w$arm_none_v1 <- ifelse(w$arm == "low", "No", w$well_v1)      # an arm with no events
w$age[sample(n, 8)] <- NA; w$sex[sample(n, 20)] <- NA
write.csv(w, "data.csv", row.names = FALSE, quote = FALSE, na = "")

rows <- list()
put <- function(analysis, values, outcome, visit = "", group = "", variable = "", level = "")
  rows[[length(rows) + 1]] <<- data.frame(analysis, outcome, visit, group, variable, level,
    statistic = names(values), value = sprintf("%.10g", as.numeric(values)))
wald <- function(b, se, back = identity) c(estimate = back(b), se = se, ci_low = back(b - qnorm(0.975) * se),
  ci_high = back(b + qnorm(0.975) * se), p = 2 * pnorm(-abs(b / se)))
# glm's covariance is from the iteration before its last, so it is restarted at the solution.
logistic <- function(model, d) {
  tight <- glm.control(1e-14, 100)
  glm(model, binomial, d, start = coef(glm(model, binomial, d, control = tight)), control = tight)
}
filled <- transform(w, arm = factor(arm, arms), site = factor(site), well_v0 = factor(well_v0),
  age = ifelse(is.na(age), mean(age, na.rm = TRUE), age), sex = factor(ifelse(is.na(sex), "missing", sex)))

# Rows in `none` have no events by design: they are left out of the fit and given a risk of 0.
analyse <- function(name, outcome, visit, terms, none = function(d) rep(FALSE, nrow(d))) {
  d <- filled; d$y <- d[[paste0(outcome, "_", visit)]] == "Yes"; d <- d[!is.na(d$y), ]
  model <- reformulate(terms, "y"); fit <- logistic(model, droplevels(d[!none(d), ]))
  b <- coef(fit)
  as_if <- function(a) { d$arm[] <- a; d }
  x <- function(a) model.matrix(model, as_if(a))[, names(b)]
  risk <- function(b, a) mean(ifelse(none(as_if(a)), 0, plogis(x(a) %*% b)))
  delta <- function(f, ...) { g <- grad(f, b); wald(f(b), sqrt(drop(g %*% vcov(fit) %*% g)), ...) }
  for (p in combn(arms, 2, simplify = FALSE)) {
    store <- function(measure, values) put(paste0(name, "_", measure), values, outcome, visit, paste(p[2], "vs", p[1]))
    store("rd", delta(function(b) 100 * (risk(b, p[2]) - risk(b, p[1]))))
    if (risk(b, p[1]) == 0 || risk(b, p[2]) == 0) next
    store("rr", delta(function(b) log(risk(b, p[2]) / risk(b, p[1])), exp))
    store("or", delta(function(b) sum((x(p[2])[1, ] - x(p[1])[1, ]) * b), exp))
  }
}
for (v in c("v1", "v2")) {
  analyse("plain", "well", v, "arm")
  analyse("adjusted", "well", v, c("arm", "well_v0", "age", "site", "sex"))
}
analyse("separated", "site_none", "v1", c("arm", "age", "site"), function(d) d$site == "west")
analyse("separated", "arm_none", "v1", c("arm", "age", "site"), function(d) d$arm == "low")

for (v in c("v1", "v2")) for (name in c("age", "sex", "site", "baseline")) {
  d <- na.omit(data.frame(y = is.na(w[[paste0("well_", v)]]), x = w[[sub("baseline", "well_v0", name)]]))
  fit <- logistic(y ~ x, d); s <- coef(summary(fit))
  p <- if (nrow(s) == 2) s[2, 4] else anova(fit, test = "LRT")[2, "Pr(>Chi)"]
  put("screen", c(n = nrow(d), p = p), "well", v, "", name)
  for (term in rownames(s)[-1]) put("screen", setNames(wald(s[term, 1], s[term, 2], exp)[c(1, 3, 4)],
    c("odds_ratio", "ci_low", "ci_high")), "well", v, "", name, substring(term, 2))
}
write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
