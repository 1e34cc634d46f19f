"""Random numbers that depend only on a seed and on what they are for."""

from collections.abc import Iterable
from zlib import crc32

import numpy as np


def stream(seed: int, purpose: Iterable[str], *, simulating: bool) -> np.random.Generator:
    """A generator for one purpose, so that using or adding another changes nothing in it.

    An analysis never gets the numbers that made the simulated data it is given, even with the
    same seed and words: its imputations would then be correlated with the values left out.
    """
    entropy = [seed, *(crc32(word.encode()) for word in purpose)]
    bits = np.random.PCG64(entropy)
    return np.random.Generator(bits if simulating else bits.jumped())
