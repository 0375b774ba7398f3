"""Chung and Benalcázar's three labelling rules, on people left out of training.

python -m benchmarks.papers.pretrain autoencoder --data DIR --folds FOLDS
python -m benchmarks.papers.autoencoder --data DIR --folds FOLDS [--variants]
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.options import data_parser
from benchmarks.papers.pretrain import (
    LABELS,
    Recipe,
    autoencoder_parameters,
    left_out_groups,
    train_network,
    trials_of,
)
from benchmarks.papers.tables import print_table
from recognizer.evaluation import Rule, Score, across_people, score_stream, spliced
from recognizer.evaluation.paper_figures import PAPER_FIGURES
from recognizer.formats.datasets import Dataset, Person, open_dataset
from recognizer.gestures import FIVE, caption
from recognizer.models.autoencoder import Autoencoder
from recognizer.models.published.general import save_parameters

RULES = (Rule.MODE, Rule.FIRST_TRANSITION, Rule.UNIQUE)
PAPER_SENSITIVITIES = (86.4, 78.8, 87.3, 85.8, 87.1)
"""Of each of the five gestures, by the Mode rule."""

_SMALL = Recipe(windows=(1500, 6000, 6000), iterations=(30, 80, 60))
VARIANTS = {
    "Sliding windows, 8 cosines": _SMALL,
    "The paper's padded windows": replace(_SMALL, padded=True),
    "All 400 cosines": replace(_SMALL, cosines=400),
}


def score(weights: Path, person: Person, *, sync: bool = False) -> Score:
    """Each window's label after the outlier rule, and nothing more."""
    model = Autoencoder(weights=str(weights), latch=False)
    if ("myodisco", person.name) in model.pretrained_on:
        raise SystemExit(f"{weights} was trained on {person.name}. Make the folds again.")
    wave_out = person.select("day1", ["wave_out"], [19])[0].samples if sync else None
    signal = spliced(person.select("day1", LABELS, range(10)))
    return score_stream(model.stream(sync=wave_out), signal)


def by_rule(scores: list[Score]) -> list[str]:
    spreads = [across_people([s.confusion(rule).accuracy for s in scores]) for rule in RULES]
    return [f"{spread.mean:.1f} ± {spread.deviation:.1f}" for spread in spreads]


def variant_rows(dataset: Dataset) -> Iterator[list[str]]:
    """On one fold and a small budget, since these differ from the shipped recipe only in kind."""
    left_out = left_out_groups("autoencoder", dataset)[0]
    others = dataset.only(name for name in dataset.people if name not in left_out)
    trials, people = trials_of(others, LABELS), list(dataset.only(left_out))
    with TemporaryDirectory() as folder:
        path = Path(folder, "weights.npz")
        for name, recipe in VARIANTS.items():
            before, after = train_network(trials, recipe)
            stages = {"No fine-tuning": before, name: after} if recipe is _SMALL else {name: after}
            for stage, network in stages.items():
                roster = [(dataset.name, person) for person in others.people]
                save_parameters(path, "autoencoder", autoencoder_parameters(network), roster)
                yield [stage, *by_rule([score(path, person) for person in people])]


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--folds", type=Path, required=True)
    parser.add_argument("--variants", action="store_true", help="train and score other recipes")
    args = parser.parse_args()
    dataset = open_dataset(args.data / "myodisco.zip")
    held_out = [
        (args.folds / f"autoencoder-{number}.npz", person)
        for number, group in enumerate(left_out_groups("autoencoder", dataset), 1)
        for person in dataset.only(group)
    ]
    found = {
        name: [score(weights, person, sync=sync) for weights, person in held_out]
        for name, sync in (("Ours", False), ("Ours, with a sync", True))
    }
    paper = next(figure for figure in PAPER_FIGURES if figure.recognizer == "autoencoder")
    header = ["", *(rule.caption for rule in RULES)]
    print_table(
        header,
        [
            ["The paper", *(paper.accuracy[rule] for rule in RULES)],
            *([name, *by_rule(scores)] for name, scores in found.items()),
        ],
    )
    modes = {name: sum(scores, Score()).confusion(Rule.MODE) for name, scores in found.items()}
    print_table(
        ["Mode rule", *map(caption, FIVE)],
        [
            ["The paper", *PAPER_SENSITIVITIES],
            *([name, *map(mode.sensitivity, FIVE)] for name, mode in modes.items()),
        ],
    )
    if args.variants:
        print_table(header, variant_rows(dataset))


if __name__ == "__main__":
    main()
