"""Drafts a plan from a data file or a REDCap dictionary. Only here is anything guessed."""
