"""Peeling: a box that starts with everyone, and loses about a tenth of its people at each step."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sapreport.stats.mixed.estimability import Flags, Floats, Integers
from sapreport.stats.rules.grid import Grid, Tally, sizes

SHARES = np.array([0.1, 0.3, 0.5])
"""The share that a step peels, then those that it looks ahead to in choosing where."""

Criterion = Callable[[Floats, Floats], Floats]
"""What to maximise, from the counts and sums by cell of a box and of everyone."""


@dataclass(frozen=True, eq=False)
class Path:
    """Boxes, their sizes and their criteria, as steps by replicates.

    Step 0 is everyone. It has a criterion of minus infinity, as do steps past a replicate's last.
    """

    boxes: Flags
    sizes: Floats
    scores: Floats


def peel(
    tally: Tally, criterion: Criterion, least: Floats, most_variables: int, usable: Flags
) -> Path:
    """Peel until no step leaves `least` people, using at most so many `usable` covariates.

    Each step is taken from the end of a covariate, or is the level, that promises the best box.
    People whose value is unknown are never peeled on it, nor are they ever all that it leaves:
    that would make a rule of having been measured.
    """
    grid, (parts, owners, ways) = tally.grid, tally.grid.peels
    sums, inside = tally.whole.copy(), tally.included.copy()
    everyone, box = grid.total(sums), np.ones((len(sums), grid.size), dtype=bool)
    boxes, counts, scores = [box], [sizes(everyone)], [np.full(len(box), -np.inf)]
    going = np.arange(len(box) if len(ways) else 0)
    while len(going):
        used = grid.used(box[going])
        allowed = used | (usable & (used.sum(axis=1, keepdims=True) < most_variables))
        part, score = _step(grid, sums, everyone[going], criterion, least[going], allowed)
        if not (able := score > -np.inf).all():
            going, part, score, sums = going[able], part[able], score[able], sums[able]
        if not len(going):
            break
        lost, leaving = parts[part] > 0, np.zeros_like(inside)
        for row, bins, owner in zip(going, lost, owners[part], strict=True):
            leaving[row] = inside[row] & bins[grid.codes[owner]]
        box, inside = box.copy(), inside & ~leaving
        box[going] &= ~lost
        sums -= tally.rows(going).sums(leaving[going])
        boxes.append(box)
        counts.append(inside.sum(axis=1))
        scores.append(np.full(len(box), -np.inf))
        scores[-1][going] = score
    return Path(np.array(boxes), np.array(counts), np.array(scores))


def _step(
    grid: Grid, sums: Floats, everyone: Floats, criterion: Criterion, least: Floats, allowed: Flags
) -> tuple[Integers, Floats]:
    """Each replicate's next peel, and the criterion after it."""
    parts, owners, ways = grid.peels
    total, rows = grid.total(sums), np.arange(len(sums))
    size, counts = sizes(total)[:, None], sizes(sums)
    lost, known = counts @ parts.T, size - counts[:, [span.stop - 1 for span in grid.spans]]
    possible = (lost > 0) & (lost < known[:, owners])
    possible &= (size - lost >= least[:, None]) & allowed[:, owners]
    # Each replicate's open ways come first, so that those which none has open cost nothing.
    is_open = possible[:, ways].any(axis=2)
    own = ways[np.argsort(~is_open, axis=1, kind="stable")[:, : max(is_open.sum(axis=1).max(), 1)]]
    amounts = np.where(possible, lost, np.inf)[rows[:, None, None], own]
    nearest = np.abs(amounts[:, :, None] - (size * SHARES)[:, None, :, None]).argmin(axis=3)
    tried = np.take_along_axis(own, nearest, axis=2).reshape(len(rows), -1)
    taken = (parts[tried] @ sums.reshape(*sums.shape[:2], -1)).reshape(*tried.shape, 2, -1)
    scores = criterion(total[:, None] - taken, everyone[:, None])
    scores = np.where(possible[rows[:, None], tried], scores, -np.inf)
    first = scores.argmax(axis=1) // len(SHARES) * len(SHARES)
    return tried[rows, first], scores[rows, first]
