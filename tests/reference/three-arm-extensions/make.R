# Subgroups, transformations and sensitivity analyses of the simulated three-arm trial.
library(nlme)
wide <- read.csv("../three-arm/data.csv")
wide$arm <- relevel(factor(wide$arm), "control")
filled <- function(x) ifelse(is.na(x), mean(x, na.rm = TRUE), x)
wide$base <- filled(wide$score_w0)
visits <- c("w4", "w8", "w12")
long <- reshape(wide, direction = "long", varying = paste0("score_", visits), v.names = "y",
                timevar = "t", idvar = "id")
long$visit <- factor(visits[long$t], visits)
long <- long[!is.na(long$y), ]
long <- long[order(long$id, long$t), ]

rows <- NULL
put <- function(analysis, visit, group, variable, level, ...) {
  values <- c(...)
  rows <<- rbind(rows, data.frame(analysis, outcome = "score", visit, group, variable, level,
                                  statistic = names(values), value = unname(values)))
}
mixed <- function(formula, method = "REML", data = long) {
  do.call(gls, list(formula, data, corSymm(form = ~ t | id), varIdent(form = ~ 1 | visit),
                    method = method, control = glsControl(opt = "optim", msTol = 1e-14,
                                                          msMaxIter = 1000)))
}
# The row of the design for `high` less that for `control`, at a visit and a moderator's value.
versus <- function(fit, visit, ...) {
  at <- long[c(1, 1), ]
  at$arm[] <- c("high", "control")
  at$visit[] <- visit
  at[names(list(...))] <- list(...)
  all <- rbind(at, long)
  design <- model.matrix(delete.response(terms(formula(fit))), all)
  design[1, ] - design[2, ]
}
effect <- function(fit, w) c(estimate = sum(w * coef(fit)), se = sqrt(drop(w %*% vcov(fit) %*% w)))
lrt <- function(full, null) {
  test <- anova(mixed(null, "ML"), mixed(full, "ML"))
  c(chisq = test$L.Ratio[2], df = diff(test$df), p = test$`p-value`[2])
}
pair <- "high vs control"

by_site <- mixed(y ~ arm * visit + base + arm * site)
put("common", "", "", "site", "", lrt(y ~ arm * visit + base + arm * site, y ~ arm * visit + base + site))
by_age <- mixed(y ~ arm * visit + base + arm * age)
put("common", "", "", "age", "", lrt(y ~ arm * visit + base + arm * age, y ~ arm * visit + base + age))
slope <- function(fit, visit) effect(fit, versus(fit, visit, age = 1) - versus(fit, visit, age = 0))
for (visit in visits) {
  for (site in unique(long$site))
    put("common", visit, pair, "site", site, effect(by_site, versus(by_site, visit, site = site)))
  put("common", visit, pair, "age", "slope", slope(by_age, visit))
}
upper <- unname(quantile(long$age[!duplicated(long$id)], 0.75, type = 2))
put("common", "w4", pair, "age", "q3", effect(by_age, versus(by_age, "w4", age = upper)))

separate <- mixed(y ~ arm * visit * age + base)
for (visit in visits) {
  put("separate", visit, pair, "age", "slope", slope(separate, visit))
  terms <- model.matrix(~ 0 + arm:visit:age, long)
  long$others <- terms[, !grepl(paste0("visit", visit, ":|control"), colnames(terms))]
  put("separate", visit, "", "age", "",
      lrt(y ~ arm * visit * age + base, y ~ arm * visit + visit * age + others + base))
}
long$others <- NULL

last <- long[long$visit == "w12", ]
regression <- lm(y ~ base + arm * site, last)
test <- anova(lm(y ~ base + arm + site, last), regression)
put("regression", "w12", "", "site", "", f = test$F[2], df = test$Df[2], p = test$`Pr(>F)`[2])
put("regression", "w12", pair, "site", "north",
    effect(regression, versus(regression, "w12", site = "north")))

long$log_base <- filled(log(wide$score_w0))[match(long$id, wide$id)]
logged <- mixed(log(y) ~ arm * visit + log_base)
found <- effect(logged, versus(logged, "w12"))
put("logged", "w12", pair, "", "", found, d = found[[1]] / sd(log(wide$score_w0), na.rm = TRUE))

for (visit in visits) {
  seen <- !is.na(wide[[paste0("score_", visit)]])
  put("screened", visit, "", "age", "", p = coef(summary(glm(seen ~ age, binomial, wide)))[2, 4])
  put("screened", visit, "", "site", "",
      p = anova(glm(seen ~ site, binomial, wide), test = "LRT")$`Pr(>Chi)`[2])
}
adjusted <- mixed(y ~ arm * visit + base + age + site)
put("screened", "w12", pair, "", "", effect(adjusted, versus(adjusted, "w12")))

late <- function(data) data$visit == "w12" & data$id > 70
test <- t.test(last$y[late(last)], last$y[!late(last)], var.equal = TRUE)
for (name in c("values", "people"))
  put(name, "w12", "", "late", "", t = unname(test$statistic), p = test$p.value)
kept <- list(values = !late(long), people = !long$id %in% long$id[late(long)])
for (name in names(kept)) {
  fit <- mixed(y ~ arm * visit + base, data = long[kept[[name]], ])
  for (visit in visits) put(name, visit, pair, "", "", effect(fit, versus(fit, visit)))
}

rows$value <- signif(rows$value, 10)
write.csv(rows, "expected.csv", row.names = FALSE, quote = FALSE)
