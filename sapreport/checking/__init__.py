"""Checking numbers: tracing them, comparing two sets, and exporting the data behind them."""
