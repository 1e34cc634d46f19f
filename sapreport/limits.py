"""The most that an input may hold. Each is well above any real trial's, and is in the manual."""

MEGABYTE = 2**20

FILE_BYTES = 500 * MEGABYTE
UNPACKED_BYTES = 1000 * MEGABYTE
COLUMNS = 32_767
CELLS = 50_000_000
PLAN_BYTES = MEGABYTE
PLAN_VALUES = 200_000
PLAN_DEPTH = 40


def megabytes(size: int) -> str:
    """A size, for a message."""
    return f"{size / MEGABYTE:,.0f} MB"
