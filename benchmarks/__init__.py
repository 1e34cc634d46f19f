"""Times sapreport and its peers in R on the same data. Run ``python -m benchmarks``."""
