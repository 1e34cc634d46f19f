"""Runs before unblinding: on a dummy allocation, or with the arms' names masked."""
