"""Chooses, for each person, pre-trained weights that never saw them."""

from functools import cache
from pathlib import Path

from recognizer.errors import MyoplayError
from recognizer.models import create_model


def held_out_spec(spec: str, folds: Path | None, dataset: str, person: str) -> str:
    """`spec` itself if that model never saw the person, or else with weights from `folds`.

    The folder holds files named after their model, such as `adaptive-0.npz`.
    """
    name, _, options = spec.partition(":")
    files = sorted(folds.glob(f"{name}-*.npz")) if folds else []
    others = [f"{name}:{options}{',' if options else ''}weights={file}" for file in files]
    for candidate in (spec, *others):
        if (dataset, person) not in _pretrained_on(candidate):
            return candidate
    raise MyoplayError(
        f"The {name} model was pre-trained on {dataset} {person}, so a score would flatter it. "
        "Give --folds a folder of weights that leave each person out in turn."
    )


@cache
def _pretrained_on(spec: str) -> frozenset[tuple[str, str]]:
    return create_model(spec).pretrained_on
