"""Published figures that help in planning a trial."""
