# Prints a line for each run of dede: the model, its least seconds, and the states at the end.
# A call with nothing to integrate is taken off, so that R's own work on the arguments is not counted.
library(deSolve)
library <- commandArgs(TRUE)[1]
dyn.load(library)
models <- list(oregonator = list(y = c(1e-10, 1e-5), end = 100.5, scale = 1e-9, lag = 0.15),
               mackey_glass = list(y = 1.2, end = 500, scale = 1e-3, lag = 17))

least_seconds <- function(run) {
    min(replicate(7, {
        start <- Sys.time()
        run()
        as.numeric(Sys.time() - start, units = "secs")
    }))
}

for (name in names(models)) for (digits in seq(3, 14, 0.5)) for (interpolation in 1:2) {
    model <- models[[name]]
    run <- function(end) {
        dede(model$y, c(0, end), name, NULL, dllname = "dede", initfunc = NULL, rtol = 10^-digits,
             atol = model$scale * 10^-digits, hmax = model$lag, maxsteps = 1e6,
             control = list(mxhist = 1e4, interpol = interpolation))
    }
    capture.output(last <- try(suppressWarnings(tail(run(model$end), 1)), silent = TRUE))
    if (inherits(last, "try-error") || last[1] != model$end) next
    seconds <- least_seconds(function() run(model$end)) - least_seconds(function() run(1e-12))
    cat(name, format(c(seconds, last[-1]), digits = 17), "\n")
}
