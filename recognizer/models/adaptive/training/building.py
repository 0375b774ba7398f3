"""The whole of pre-training, for the shipped weights and for those that leave people out.

A network is surer of the people it trained on than it will be of a player. So the judge learns from
what the fold networks say of the people whom each left out.
"""

from collections.abc import Callable, Sequence
from pathlib import Path

from rich.progress import Progress

from recognizer.models.adaptive.frames import Floats
from recognizer.models.adaptive.learning import Prior
from recognizer.models.adaptive.network import Network
from recognizer.models.adaptive.training.corpus import Wearer, dealt
from recognizer.models.adaptive.training.fit import pretrain
from recognizer.models.adaptive.training.fit_judge import train_judge
from recognizer.models.adaptive.training.priors import mean_signatures, prior_of
from recognizer.models.adaptive.training.rehearsals import Rehearsal, Rehearsals
from recognizer.models.arrays import save_weights

_REHEARSALS_PER_STEP = 0.1125
_JUDGE_STEPS_PER_STEP = 0.5


def build(
    everyone: Sequence[Wearer],
    out: Path,
    folds: Path | None,
    steps: int,
    seed: int,
    progress: Progress,
) -> None:
    def bar(name: str, total: int) -> Callable[[], None]:
        task = progress.add_task(name, total=total)
        return lambda: progress.advance(task)

    def listen(chosen: Sequence[Wearer]) -> tuple[dict[str, Floats], Prior]:
        arrays = pretrain(chosen, steps, seed, bar(f"Network, {len(chosen)} people", steps))
        prior = prior_of(Network(arrays), chosen, seed)
        means = {"embeddings": prior.embeddings, "patterns": prior.patterns}
        return arrays | means | {"signatures": mean_signatures(chosen)}, prior

    def finish(
        path: Path, arrays: dict[str, Floats], chosen: Sequence[Wearer], without: int | None = None
    ) -> None:
        known = [each for fold, made in enumerate(rehearsed) if fold != without for each in made]
        count = max(1, round(steps * _JUDGE_STEPS_PER_STEP))
        judge = train_judge(known, count, seed, bar(f"Judge, {path.name}", count))
        people = [(wearer.dataset, wearer.name) for wearer in chosen]
        people += [("daily-life", w.name) for w in chosen if w.dataset == "myodisco" and w.chores]
        save_weights(path, arrays | judge, people)

    networks = []
    rehearsed: list[list[Rehearsal]] = []
    for left_out in dealt(everyone):
        chosen = [wearer for wearer in everyone if wearer not in left_out]
        arrays, prior = listen(chosen)
        networks.append((arrays, chosen))
        count = max(1, round(steps * _REHEARSALS_PER_STEP))
        rehearsed.append(Rehearsals(prior, left_out, seed).several(count))
    for fold, (arrays, chosen) in enumerate(networks):
        if folds:
            finish(folds / f"adaptive-{fold}.npz", arrays, chosen, without=fold)
    finish(out, listen(everyone)[0], everyone)
