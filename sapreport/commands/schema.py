"""The command that prints the plan's JSON Schema."""


def command() -> None:
    """Print the plan's JSON Schema, for editors."""
    from sapreport.scaffold import schema_text

    print(schema_text(), end="")
