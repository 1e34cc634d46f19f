"""The command that Quarto runs before it renders."""

import warnings

from sapreport.errors import SapreportWarning

HIDDEN = True


def command() -> None:
    """The step that Quarto runs before it renders."""
    from sapreport.prerender import prerender

    warnings.simplefilter("default", SapreportWarning)
    prerender()
