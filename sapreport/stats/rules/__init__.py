"""Searches for the people who gain most from a treatment."""
