"""Tests that need something from outside skip without it, except in CI, where they fail."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SHARED = Path(os.environ.get("MYOPLAY_TEST_FILES", ROOT.parent / "shared"))


def need(found, reason):
    if found:
        return found
    if os.environ.get("CI"):
        pytest.fail(f"CI must run this test: {reason}")
    pytest.skip(reason)


def shared_file(relative):
    path = SHARED / relative
    need(path.exists(), f"needs the recordings: set MYOPLAY_TEST_FILES to a folder with {relative}")
    return path


def dataset_path(name):
    return shared_file(f"data/{name}.zip")
