"""Monte Carlo analyses of runs: the job, its page, its PDF and its API."""
