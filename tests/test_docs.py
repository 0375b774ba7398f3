import re
import subprocess
import sys

from support.cli import write_csv, write_trials
from support.needs import ROOT

import recognizer

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LIBRARY = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")


def test_the_library_examples_run(tmp_path, arm):
    write_trials(tmp_path / "trials", arm.trials(each=2))
    write_csv(tmp_path / "talk.csv", arm.rest(2).hold("wave_out").rest(2).samples())
    program = "\n".join(re.findall(r"```python\n(.*?)```", LIBRARY, re.DOTALL))
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert re.fullmatch(
        r"wave_out \d+\nstart wave_out effort .*\nend wave_out effort .*\n", printed
    )


def test_every_public_name_exists_and_is_documented():
    for name in recognizer.__all__:
        assert getattr(recognizer, name)
        assert f"`{name}" in LIBRARY


def test_a_stored_players_model_is_one_call_away(store, arm):
    store.trials.add_all(store.players.add("Ana"), arm.trials(["fist", "claw", "rest"], each=2))
    assert recognizer.player_model("ana").gestures == ("fist", "claw")


def test_every_link_between_pages_leads_somewhere():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert set(PAGES[1:]) <= set(links)
    assert not [link for link in links if not link.exists()]
