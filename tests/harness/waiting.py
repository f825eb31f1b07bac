"""Waiting for a condition. The deadline only ends a test that has already failed."""
import os
import time
from typing import Callable, TypeVar

T = TypeVar("T")
PATIENCE = float(os.environ.get("POPVIEW_TEST_PATIENCE", "30"))


def wait_until(condition: Callable[[], T], what: str = "a condition",
               timeout: float = PATIENCE) -> T:
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited {timeout:g} s in vain for {what}.")
        time.sleep(0.01)
    return value
