"""What `analyse` and `build` give back to a Python program."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from sapreport.errors import SapreportError, suggest

if TYPE_CHECKING:
    import pandas as pd
    from great_tables import GT
    from matplotlib.figure import Figure

    from sapreport.displays.report import Display
    from sapreport.pipeline import Prepared


@dataclass(frozen=True)
class Run:
    """A plan's results and displays in one mode.

    Attributes
    ----------
    warnings
        Everything that was not estimable, fell back or needs a data query.
    out
        The folder that `build` wrote to, or None after `analyse`.
    """

    _prepared: "Prepared" = field(repr=False)
    warnings: tuple[str, ...]
    out: Path | None = None

    @property
    def results(self) -> "pd.DataFrame":
        """A row for each statistic, as in ``results.csv``."""
        return self._prepared.results.to_frame()

    def text(self, name: str) -> str:
        """An inline result as the report prints it, such as ``primary.score.6m``."""
        values = self._prepared.report.values
        if name not in values:
            raise SapreportError(f"There is no inline result '{name}'. {suggest(name, values)}")
        return values[name]

    def table(self, name: str) -> "GT":
        """One of the plan's tables as a great-tables object."""
        from sapreport.writers.html import great_table

        report = self._prepared.report
        return great_table(self._display(name, "Table"), report.notice, report.look.typeface)

    def figure(self, name: str) -> "Figure":
        """One of the plan's figures as a matplotlib figure."""
        from sapreport.writers.figures import draw

        report = self._prepared.report
        return draw(self._display(name, "Figure"), report.notice, report.look)

    def _display(self, name: str, series: str) -> "Display":
        displays = self._prepared.report.displays
        found = {display.id: display for display in displays if display.label.startswith(series)}
        if name not in found:
            raise SapreportError(f"There is no {series.lower()} '{name}'. {suggest(name, found)}")
        return found[name]
