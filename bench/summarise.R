# Turns the timings of bench/run into ratios: printed with their spread, and saved as medians.
folder <- commandArgs(TRUE)[1]
timings <- read.csv(file.path(folder, "timings.csv"))
m <- split(timings$value, timings$measure)
if (!isTRUE(max(abs(m$objective - m$tmb_objective)) < 1e-4)) stop("the two objectives differ")

ratios <- list(
  gradient = m$tmb_gradient_us / m$gradient_us,
  fit = m$tmb_fit_s / m$fit_s,
  default_sample_gradients = m$default_sample_s / m$tmb_gradient_us * 1e6,
  retro_fits = m$retro_s / m$fit_s,
  jitter_fits = m$jitter_s / m$fit_s,
  divergent_share = m$divergences / m$transitions,
  cut_short_share = m$cut_short / m$transitions
)

spread <- function(x) signif(c(median = median(x), least = min(x), most = max(x)), 4)
options(scipen = 9)
print(t(sapply(m, spread)))
cat("\n")
print(t(sapply(ratios, spread)))
members <- sprintf('  "%s": %s', names(ratios), signif(sapply(ratios, median), 4))
writeLines(c("{", paste(members, collapse = ",\n"), "}"), file.path(folder, "ratios.json"))
