import csv
import io
from datetime import date

import pytest

from game.reports.files import save_report
from game.reports.spreadsheet import to_csv
from recognizer.errors import MyoplayError


class Sample:
    name = "../../a/b: c"

    def html(self):
        return "<p>Zoë</p>"

    def rows(self):
        return [{"name": "Zoë"}]

    def data(self):
        return {"day": date(2027, 1, 3)}


def cells(*rows):
    return list(csv.reader(io.StringIO(to_csv(rows))))


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "007", "1-2", "1e5"])
def test_text_that_a_spreadsheet_would_run_or_rewrite_stays_text(name):
    assert cells({name: name}) == [[f"'{name}"], [f"'{name}"]]


def test_a_formula_after_a_semicolon_stays_text():
    assert cells({"a": "x;=1"})[1] == ["x;'=1"]


def test_everything_else_is_left_as_it_is():
    first, second = {"a": 'O"Neil, J-P', "b": -1.5}, {"b": None, "c": date(2027, 1, 3)}
    assert cells(first, second) == [
        ["a", "b", "c"],
        ['O"Neil, J-P', "-1.5", ""],
        ["", "", "2027-01-03"],
    ]


def test_a_name_cannot_leave_the_folder_and_an_earlier_report_is_kept(tmp_path):
    paths = [*save_report(Sample(), tmp_path), *save_report(Sample(), tmp_path)]
    assert paths == [
        tmp_path / f"a-b-c{copy}.{form}" for copy in ("", "_2") for form in ("html", "csv", "json")
    ]
    assert paths[1].read_text(encoding="utf-8") == "\ufeffname\nZoë\n"
    assert '"2027-01-03"' in paths[2].read_text()


def test_a_place_that_cannot_be_used_is_explained(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(MyoplayError, match="can't be written"):
        save_report(Sample(), tmp_path / "file/report.html")
    with pytest.raises(MyoplayError, match="print the page"):
        save_report(Sample(), tmp_path / "report.pdf")
