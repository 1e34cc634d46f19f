"""The parts of the `cost_effectiveness` method: its options, values and results."""
