"""The commands, one a module. Each is found automatically and has a function called `command`.

A module is named as its command, and imports nothing heavy until that runs. It may set
``HIDDEN = True``, and its `command` may be a `typer.Typer` that holds subcommands.
"""
