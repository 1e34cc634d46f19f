"""Results kept between builds, under a hash of everything that they depend on."""

import time

IMPORTED = time.time()
"""When sapreport was imported. A source file that has changed since may not be the code in use."""
