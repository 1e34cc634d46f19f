"""Sample size formulae for a continuous outcome. They need no plan and no data."""
