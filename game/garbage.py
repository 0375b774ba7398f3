"""Keeps Python's garbage collector from stalling a frame."""

import gc
import sys
from functools import lru_cache

# The usual middle generation takes over half a frame to search. This one is a quarter the size.
_THRESHOLDS = (700, 1, 100)


def keep_collections_short() -> None:
    """Call it every frame. Imports live for ever, and searching them takes 50 ms or more."""
    _set_aside(len(sys.modules))


@lru_cache(maxsize=1)
def _set_aside(modules: int) -> None:
    gc.set_threshold(*_THRESHOLDS)
    gc.freeze()
