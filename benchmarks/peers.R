# Runs one job's peer: Rscript peers.R PEER FOLDER RUNS RESAMPLES
# Reads FOLDER/data.csv and writes FOLDER/peer.csv, with the answers and the median CPU seconds of
# RUNS runs after one to warm up. Loading packages, reshaping and extracting answers are not timed.
arguments <- commandArgs(TRUE)
peer <- arguments[1]
folder <- arguments[2]
runs <- as.integer(arguments[3])
resamples <- as.integer(arguments[4])
if (!requireNamespace(peer, quietly = TRUE)) quit(status = 3)
suppressMessages(library(peer, character.only = TRUE))
wide <- read.csv(file.path(folder, "data.csv"), check.names = FALSE)
set.seed(1)

cpu <- function(job) sum(system.time(job())[c("user.self", "sys.self")])
timed <- function(job) list(value = job(), seconds = median(replicate(runs, cpu(job))))

long <- function() {
  wide$id <- factor(seq_len(nrow(wide)))
  visits <- seq_along(grep("^y[0-9]", names(wide)))
  rows <- do.call(rbind, lapply(visits, function(t) cbind(wide, t = t, y = wide[[paste0("y", t)]])))
  rows <- rows[!is.na(rows$y), ]
  rows$visit <- factor(rows$t)
  rows[order(rows$id, rows$t), ]
}
fixed <- y ~ 0 + visit + visit:treated + base + age + male + diagnosis
effects <- function(values) unname(values[grep("treated", names(values))])

jobs <- list(
  nlme = function() {
    rows <- long()
    run <- timed(function() gls(fixed, rows, corSymm(form = ~ t | id), varIdent(form = ~ 1 | visit),
      control = glsControl(apVar = FALSE)))
    fit <- run$value
    list(seconds = run$seconds, estimate = effects(coef(fit)), se = effects(sqrt(diag(vcov(fit)))),
      loglik = as.numeric(logLik(fit)))
  },

  glmmTMB = function() {
    rows <- within(long(), {
      cluster <- factor(ifelse(cluster < 0, paste0("own", id), cluster))
      c1 <- (1 - treated) * (t == 1); c2 <- (1 - treated) * (t == 2)
      t1 <- treated * (t == 1); t2 <- treated * (t == 2)
    })
    model <- update(fixed, . ~ . + (0 + treated | cluster) + us(0 + c1 + c2 | id) + us(0 + t1 + t2 | id))
    # The residual variance is redundant, so it is held at a small value. Its name changed in 1.1.10.
    name <- if (packageVersion("glmmTMB") < "1.1.10") "betad" else "betadisp"
    run <- timed(function() glmmTMB(model, rows, REML = TRUE, start = setNames(list(log(2)), name),
      map = setNames(list(factor(NA)), name), control = glmmTMBControl(parallel = 1)))
    fit <- run$value
    list(seconds = run$seconds, estimate = effects(fixef(fit)$cond), loglik = -fit$fit$objective,
      cluster_sd = sqrt(VarCorr(fit)$cond$cluster[1]))
  },

  lavaan = function() {
    for (level in sort(unique(wide$diagnosis))[-1]) wide[[level]] <- 1 * (wide$diagnosis == level)
    terms <- paste(c("base", "base_mediator", "age", "male", sort(unique(wide$diagnosis))[-1]), collapse = " + ")
    model <- sprintf("y1 ~ a * treated + %s \n y2 ~ b * y1 + direct * treated + %s
      indirect := a * b \n total := direct + a * b", terms, terms)
    fit <- function(rows, ...) suppressWarnings(sem(model, rows, missing = "ml", fixed.x = TRUE,
      information = "observed", test = "none", ...))
    paths <- function(fitted, column) {
      table <- parameterEstimates(fitted)
      table[match(c("a", "b", "direct", "indirect", "total"), table$label), column]
    }
    once <- timed(function() fit(wide))
    # A bootstrap is thousands of like steps, so it is timed once, and its time is given for each.
    all <- cpu(function() fit(wide, se = "bootstrap", bootstrap = resamples))
    drawn <- read.csv(file.path(folder, "resamples.csv"))
    list(seconds = once$seconds, each_resample = (all - once$seconds) / resamples,
      estimate = paths(once$value, "est"), se = paths(once$value, "se"),
      resampled = unlist(lapply(drawn, function(rows) paths(fit(wide[rows + 1, ]), "est"))))
  },

  mice = function() {
    wide$cluster <- NULL
    wide$diagnosis <- factor(wide$diagnosis)
    run <- timed(function() mice(wide, m = 25, maxit = 10, method = "norm", printFlag = FALSE))
    for (set in 1:25) write.csv(complete(run$value, set), file.path(folder, sprintf("set-%d.csv", set)))
    list(seconds = run$seconds)
  },

  flextable = function() {
    run <- timed(function() save_as_docx(
      set_caption(autofit(flextable(wide)), "Measures", autonum = officer::run_autonum()),
      path = file.path(folder, "peer.docx")))
    list(seconds = run$seconds)
  }
)

found <- jobs[[peer]]()
write.csv(data.frame(name = rep(names(found), lengths(found)), value = unlist(found, use.names = FALSE)),
  file.path(folder, "peer.csv"), row.names = FALSE)
writeLines(as.character(packageVersion(peer)), file.path(folder, "version.txt"))
