# Times EpiEstim on weekly windows, for `cargo xtask bench`.

requests <- file("stdin", "r")
while (length(line <- readLines(requests, n = 1)) == 1) {
  request <- jsonlite::fromJSON(line)
  config <- EpiEstim::make_config(si_distr = request$interval)
  invisible(gc())
  start <- Sys.time()
  found <- suppressMessages(EpiEstim::estimate_R(request$counts, "non_parametric_si", config = config))
  seconds <- as.double(Sys.time() - start, units = "secs")
  cat(sprintf('{"seconds": %.17g, "latest": %.17g}\n', seconds, utils::tail(found$R[["Mean(R)"]], 1)))
  flush(stdout())
}
