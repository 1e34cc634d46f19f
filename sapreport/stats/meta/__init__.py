"""Meta-analysis of several trials' participants, in one stage or two, and its moderators."""
