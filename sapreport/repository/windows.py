"""Which of a trial's visits give each window its value."""

from sapreport.repository.mapping import Mapping
from sapreport.repository.settings import Settings


def feeding(
    settings: Settings, mapping: Mapping, visits: tuple[str, ...], accrues: bool
) -> dict[str, str]:
    """The window that each visit feeds, for something measured at `visits`, which are in order.

    A window takes its visit nearest to its own day, or the earlier of two as near. The choice is
    the trial's and not each participant's, so that a window never mixes times within a trial.
    What accrues also takes every follow-up since the visit that the window before it took.
    """
    day = {visit: mapping.visits[visit].day for visit in visits}
    chosen = {}
    for name, window in settings.windows.items():
        inside = [visit for visit in visits if mapping.window_of(visit, settings) == name]
        if inside:
            chosen[min((abs(day[v] - window.day), day[v], v) for v in inside)[2]] = name
    if not accrues:
        return chosen
    later = {v: [chosen[c] for c in visits if c in chosen and day[c] >= day[v]] for v in visits}
    return {v: found[0] for v, found in later.items() if found and (day[v] > 0 or v in chosen)}
