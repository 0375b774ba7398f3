"""Scores a model on real recordings, through the same stream as live use.

python -m benchmarks.accuracy --data DIR [--folds DIR] [--model M] [TASK ...]

It prints a Markdown row for each task. With no task named, it runs them all.
"""

import argparse
import sys
from collections.abc import Iterator

from benchmarks.options import held_out_parser
from recognizer.errors import MyoplayError
from recognizer.evaluation import Score
from recognizer.evaluation.folds import held_out_spec
from recognizer.evaluation.tasks import TASKS, Case, Task
from recognizer.events import Edge, Event
from recognizer.models import create_model
from recognizer.models.base import DEFAULT_SENSITIVITY
from recognizer.samples import RATE

Played = list[tuple[Case, list[Event]]]
"""One person's cases, each with its events."""


def _played(task: Task, options: argparse.Namespace) -> Iterator[Played]:
    for person, cases in task.cases(options.data):
        spec = held_out_spec(options.model, options.folds, task.dataset, person)
        streams = (case.stream(create_model(spec), options.sensitivity) for case in cases)
        yield [(c, stream.push(c.signal.samples)) for c, stream in zip(cases, streams, strict=True)]


def _accuracy(people: list[Played]) -> str:
    scores = [sum((case.score(events) for case, events in played), Score()) for played in people]
    total = sum(scores, Score())
    latency = f"{total.latency.median:.0f} ms" if total.latency else "none right"
    worst = min(score.accuracy for score in scores)
    return f"{total.accuracy:.1f} ({worst:.0f}) | {latency} | {total.confusion().total} cues"


def _false_events(people: list[Played]) -> str:
    counts = [
        sum(e.edge is Edge.START for _, events in played for e in events) for played in people
    ]
    hours = [sum(len(case.signal.samples) for case, _ in played) / RATE / 3600 for played in people]
    worst = max(count / time for count, time in zip(counts, hours, strict=True))
    return f"{sum(counts) / sum(hours):.0f} ({worst:.0f}) an hour | | {sum(hours):.1f} hours"


def main() -> None:
    parser = held_out_parser(__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK", help=", ".join(TASKS))
    parser.add_argument("--sensitivity", type=float, default=DEFAULT_SENSITIVITY)
    options = parser.parse_args()
    if unknown := set(options.tasks) - set(TASKS):
        parser.error(f"there is no task called {unknown.pop()}: choose from {', '.join(TASKS)}")
    print("| Task | Mean (worst person) | Median latency | Size |\n| --- | --- | --- | --- |")
    for name in options.tasks or TASKS:
        try:
            people = list(_played(TASKS[name], options))
            cued = any(case.signal.slots for played in people for case, _ in played)
            figures = (_accuracy if cued else _false_events)(people)
        except MyoplayError as error:
            print(f"{name}: {error}", file=sys.stderr)
            figures = "can't | |"
        print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
