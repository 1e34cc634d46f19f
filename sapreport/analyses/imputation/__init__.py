"""The parts of the `imputation` method: its options, model, completed sets and results."""
