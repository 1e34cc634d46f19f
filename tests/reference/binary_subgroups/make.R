# Writes expected.csv from the data of the case `binary`. Run in this folder.
d <- read.csv("../binary/data.csv", na.strings = "")
d$arm <- factor(d$arm, c("control", "high", "low"))
d$age[is.na(d$age)] <- mean(d$age, na.rm = TRUE)
exact <- glm.control(epsilon = 1e-13)
rows <- NULL
add <- function(measure, visit, group, variable, level, values) {
  rows <<- rbind(rows, data.frame(analysis = measure, outcome = "well", visit, group, variable,
                                  level, statistic = names(values), value = values))
}
for (visit in c("v1", "v2")) for (moderator in c("sex", "site")) {
  s <- na.omit(data.frame(y = d[[paste0("well_", visit)]] == "Yes", arm = d$arm, age = d$age,
                          m = factor(d[[moderator]])))
  full <- glm(y ~ arm * m + age, binomial, s, control = exact)
  test <- anova(glm(y ~ arm + m + age, binomial, s, control = exact), full, test = "LRT")
  add("or", visit, "", moderator, "", c(chisq = test$Deviance[2], df = test$Df[2], p = test[2, 5]))
  for (level in levels(s$m)) for (first in c("high", "low")) {
    own <- s[s$m == level, ]
    x <- lapply(c(first, "control"), function(a) {
      own$arm[] <- a
      model.matrix(~ arm * m + age, own)
    })
    risks <- function(b) sapply(x, function(each) mean(plogis(each %*% b)))
    effects <- list(or = function(b) sum((x[[1]][1, ] - x[[2]][1, ]) * b),
                    rr = function(b) -diff(log(risks(b))), rd = function(b) -100 * diff(risks(b)))
    for (measure in names(effects)) {
      f <- effects[[measure]]
      g <- numDeriv::grad(f, coef(full))
      estimate <- f(coef(full))
      add(measure, visit, paste(first, "vs control"), moderator, level,
          c(estimate = if (measure == "rd") estimate else exp(estimate),
            se = sqrt(drop(g %*% vcov(full) %*% g))))
    }
    y <- own$y[own$arm == first]
    add("rd", visit, first, moderator, level, c(n = length(y), n_events = sum(y)))
  }
}
rows$value <- signif(rows$value, 10)
write.csv(rows, "expected.csv", row.names = FALSE, quote = FALSE)
