# Writes the small trial of tests/trials.py with haven, as files for the readers' tests.
library(haven)
d <- read.csv(na.strings = "", text = "id,arm,age,sex,y_v0,y_v1,y_v2
1,a,30,F,20,15,11
2,a,41,M,25,21,14
3,a,52,F,31,22,
4,a,,F,18,16,15
5,a,37,,27,18,19
6,a,45,F,22,,
7,c,33,M,24,25,21
8,c,48,M,29,26,29
9,c,59,F,,21,17
10,c,28,M,19,22,18
11,c,40,F,33,29,31
12,c,36,M,21,17,")
d$seen <- as.Date("2020-02-28") + 0:11
d$at <- as.POSIXct("2020-02-28 23:30:00", tz = "UTC") + 86400 * 0:11
tagged <- function(x, tag) ifelse(is.na(x), tagged_na(tag), as.double(x))
coded <- function(d) {
  d$arm <- labelled(match(d$arm, c("c", "a")), c(Control = 1L, Active = 2L))
  d$sex <- labelled(match(d$sex, c("F", "M")), c(Female = 1L, Male = 2L))
  d
}
write_dta(transform(coded(d), age = tagged(age, "a")), "trial.dta")
spss <- coded(d)
spss$age <- labelled_spss(ifelse(is.na(d$age), 999, d$age), c(Refused = 999), na_values = 999)
write_sav(spss, "trial.sav", compress = "zsav")
write_xpt(transform(d, age = tagged(age, "A")), "trial.xpt", version = 5)
write_sas(transform(d, age = tagged(age, "A")), "trial.sas7bdat")
