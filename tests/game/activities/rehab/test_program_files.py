import random
from dataclasses import replace

import pytest

from game.activities.rehab.draft import NEW_EXERCISE, adapting, amended
from game.activities.rehab.program import Exercise, Kind, Program, Range
from game.activities.rehab.program_files import (
    BOUNDS,
    PROGRAMS,
    SETTINGS,
    read_program,
    save_program,
)
from recognizer.errors import MyoplayError
from recognizer.gestures import FIVE

FIST = '[[exercise]]\ngesture = "fist"\n'


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
        return read_program(str(tmp_path / "mine.toml"))

    return read


def test_three_programs_ship_from_gentle_to_demanding():
    assert set(PROGRAMS.names()) == {"gentle", "moderate", "demanding"}
    gentle, moderate, demanding = map(read_program, ("gentle", "moderate", "demanding"))
    assert gentle.minutes < moderate.minutes < demanding.minutes
    assert {exercise.kind for exercise in moderate.exercises} == set(Kind)


def test_the_smallest_program(read):
    program = read('[[exercise]]\ngesture = "Hand_Close"\nrepetitions = 6\nhold_seconds = 2')
    (exercise,) = program.exercises
    assert (program.name, exercise.kind, exercise.gesture) == ("mine", Kind.REPEAT, "fist")
    assert (program.planned, exercise.hold_limits) == (6, None)


def test_a_band_makes_it_a_steady_hold(read):
    (exercise,) = read(f"{FIST}effort = [20, 40]").exercises
    assert (exercise.kind, exercise.effort) == (Kind.HOLD, (20, 40))


@pytest.mark.parametrize(
    ("lines", "entry", "fix"),
    [
        ("repititions = 5", "repititions", 'Did you mean "repetitions"?'),
        ("repetitions = 0", "repetitions", "from 1 to 1000"),
        ('hold_seconds = "2"', "hold_seconds", "must be a number"),
        ("hold_seconds = nan", "hold_seconds", "must be a number"),
        ('kind = "tracing"', "kind", 'Did you mean "trace"?'),
        ("effort = 30", "effort", "as in [20, 50]"),
        ("effort = [0.2, 0.5]", "effort", "from 5 to 100 percent"),
        ("effort = [50, 20]", "effort", "[20, 50]"),
        ("effort = [30, 33]", "effort", "at least 10 wide"),
        ("effort = [30, 50]\neffort_limits = [40, 60]", "effort_limits", "Widen them"),
        ("hold_limits = [3, 5]", "hold_limits", "Widen them"),
        ("tolerance = 10", "tolerance", 'set kind to "trace"'),
        ('kind = "trace"\nhold_seconds = 1', "hold_seconds", "3 seconds or more"),
    ],
)
def test_a_mistake_names_the_entry_and_the_fix(read, lines, entry, fix):
    with pytest.raises(MyoplayError) as error:
        read(FIST + FIST + lines)
    assert f"mine.toml, exercise 2.{entry}: " in str(error.value)
    assert fix in str(error.value)


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        ("", r"Add a line \[\[exercise\]\]"),
        ('[exercise]\ngesture = "fist"', "two pairs of brackets"),
        ("[[exercise]]\nsets = 2", 'starts "gesture ="'),
        ('[[exercise]]\ngesture = "pinch"\nhold_seconds = 2', "hold_seconds = 0"),
    ],
)
def test_a_program_that_cannot_be_followed_says_why(read, text, fix):
    with pytest.raises(MyoplayError, match=fix):
        read(text)


@pytest.mark.parametrize("name", ["gentle", "moderate", "demanding"])
def test_a_saved_program_reads_back_the_same_and_keeps_its_adaptation(name):
    program = replace(read_program(name), name="Zoë’s hand")
    save_program(program)
    again = read_program("zoë’s hand")
    assert again == program
    assert [e.prescription for e in again.exercises] == [e.prescription for e in program.exercises]


def test_no_run_of_edits_makes_a_program_that_cannot_be_saved():
    dice, exercise = random.Random(0), NEW_EXERCISE
    for _ in range(400):
        key = dice.choice(["kind", "adapt", *SETTINGS[exercise.kind]])
        if key == "adapt":
            exercise = adapting(exercise, dice.random() < 0.7)
        elif key in ("kind", "gesture"):
            exercise = amended(exercise, **{key: dice.choice([*Kind] if key == "kind" else FIVE)})
        else:
            value, old = dice.randint(*map(int, BOUNDS[key])), getattr(exercise, key)
            if key in ("effort", "hold_limits", "effort_limits"):
                old = old or BOUNDS[key]
                value = dice.choice([Range(value, old.high), Range(old.low, value)])
            exercise = amended(exercise, **{key: value})
        save_program(Program("Edited", (exercise,)))
    assert read_program("Edited").exercises[0].dose == exercise.dose


def test_stored_digests_keep_their_meaning_from_release_to_release():
    hold = Exercise(kind=Kind.HOLD, hold_limits=Range(1, 4))
    assert (Exercise().prescription, hold.prescription) == ("0ee3d77e", "96fc4502")
    assert replace(hold, hold_limits=Range(1.2, 4)).prescription != hold.prescription
