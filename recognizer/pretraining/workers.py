"""Worker processes for training and tuning."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from threadpoolctl import threadpool_limits


def processes(count: int) -> ProcessPoolExecutor:
    """On one thread each, which is the quickest at these sizes, and repeatable."""
    return ProcessPoolExecutor(count, get_context("spawn"), threadpool_limits, (1,))
