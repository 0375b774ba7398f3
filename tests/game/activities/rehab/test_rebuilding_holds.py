import sys

import pytest

from game.activities.rehab.pretraining import main


def test_a_missing_data_set_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["pretraining", "--data", str(tmp_path)])
    with pytest.raises(SystemExit, match=r"laval\.zip"):
        main()
