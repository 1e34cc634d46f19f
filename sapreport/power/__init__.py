"""Power by simulation: one of a plan's analyses, run on many trials simulated from the plan."""
