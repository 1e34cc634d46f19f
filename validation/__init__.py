"""Evidence that sapreport is right. `python -m validation` writes it to docs/validation.md."""
