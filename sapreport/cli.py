"""The command line. It imports nothing heavy until a command runs."""

import importlib
import io
import pkgutil
import sys
import warnings
from typing import Annotated

import typer

from sapreport import commands
from sapreport._version import __version__
from sapreport.errors import SapreportError, SapreportWarning

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def main() -> None:
    """Run a command. A mistake in the input exits 1 with a message and no traceback."""
    warnings.simplefilter("ignore", SapreportWarning)  # the commands print them
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack a letter of a column's name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app()
    except SystemExit as stop:
        sys.exit(1 if stop.code == 2 else stop.code)  # a usage error is a mistake like any other
    except SapreportError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(
            f"Error: {error.filename or 'a file'}: {error.strerror or error}. Check that the path "
            "is right, that you may write there, and that no other program has the file open."
        )


def _show_version(asked: bool) -> None:
    if asked:
        print(f"sapreport {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show it.")
    ] = False,
) -> None:
    """From a trial's statistical analysis plan to its shells, report and Word tables."""


def _add_commands() -> None:
    for found in pkgutil.iter_modules(commands.__path__):
        if found.name.startswith("_"):
            continue
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        if isinstance(module.command, typer.Typer):
            app.add_typer(module.command, name=found.name)
        else:
            app.command(found.name, hidden=getattr(module, "HIDDEN", False))(module.command)


_add_commands()
