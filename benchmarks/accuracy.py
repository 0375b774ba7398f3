"""Scores a model on real recordings, through the same stream as live use.

python -m benchmarks.accuracy --data DIR [--folds DIR] [--model M] [TASK ...]

It prints a Markdown row for each task. With no task named, it runs the main table's.
"""

import argparse
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from benchmarks.accuracy_tasks import DAILY_TASKS, FURTHER_TASKS, MAIN_TASKS, Case, daily
from benchmarks.folds import held_out_spec
from benchmarks.options import held_out_parser
from recognizer.errors import MyoplayError
from recognizer.evaluation import Score, responses_to
from recognizer.events import Edge, Event
from recognizer.formats.datasets import Person, open_dataset
from recognizer.models import create_model
from recognizer.models.base import DEFAULT_SENSITIVITY
from recognizer.samples import RATE

_TASKS = MAIN_TASKS | FURTHER_TASKS


@cache
def _people(data: Path, dataset: str) -> list[Person]:
    return list(open_dataset(data / f"{dataset}.zip"))


def _events(case: Case, dataset: str, person: str, options: argparse.Namespace) -> list[Event]:
    model = create_model(held_out_spec(options.model, options.folds, dataset, person))
    if case.trials:
        model.fit(case.trials)
    stream = model.stream(
        case.gestures, sync=case.sync, mirrored=case.mirrored, sensitivity=options.sensitivity
    )
    return stream.push(case.signal.samples)


def _scores(name: str, options: argparse.Namespace) -> Iterator[Score]:
    task = _TASKS[name]
    for person in _people(options.data, task.dataset):
        if (person.arm or "right") == task.arm:
            case = task.case(person)
            events = _events(case, task.dataset, person.name, options)
            yield Score.of(responses_to(case.signal.slots, case.signal.samples, events))


def _accuracy(name: str, options: argparse.Namespace) -> str:
    scores = list(_scores(name, options))
    total = sum(scores, Score())
    latency = f"{total.latency.median:.0f} ms" if total.latency else "none right"
    worst = min(score.accuracy for score in scores)
    return f"{total.accuracy:.1f} ({worst:.0f}) | {latency} | {total.confusion().total} cues"


def _false_events(name: str, options: argparse.Namespace) -> str:
    # The two sets number their people alike, and are taken to be the same people.
    calibrations = {person.name: person for person in _people(options.data, "myodisco")}
    counts, hours = [], []
    for chores in _people(options.data, "daily-life"):
        case = daily(calibrations[chores.name], chores, DAILY_TASKS[name])
        events = _events(case, "myodisco", chores.name, options)
        counts.append(sum(event.edge is Edge.START for event in events))
        hours.append(len(case.signal.samples) / RATE / 3600)
    worst = max(count / time for count, time in zip(counts, hours, strict=True))
    return f"{sum(counts) / sum(hours):.0f} ({worst:.0f}) an hour | | {sum(hours):.1f} hours"


def main() -> None:
    parser = held_out_parser(__doc__)
    names = [*_TASKS, *DAILY_TASKS]
    parser.add_argument("tasks", nargs="*", metavar="TASK", help=f"all, {', '.join(names)}")
    parser.add_argument("--sensitivity", type=float, default=DEFAULT_SENSITIVITY)
    options = parser.parse_args()
    if unknown := set(options.tasks) - {"all", *names}:
        parser.error(f"there is no task called {unknown.pop()}: choose from {', '.join(names)}")
    print("| Task | Mean (worst person) | Median latency | Size |\n| --- | --- | --- | --- |")
    for name in names if "all" in options.tasks else options.tasks or [*MAIN_TASKS, "daily"]:
        try:
            figures = (_false_events if name in DAILY_TASKS else _accuracy)(name, options)
        except MyoplayError as error:
            print(f"{name}: {error}", file=sys.stderr)
            figures = "can't | |"
        print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
