"""What the judge trains on: a made-up wearer calibrates, and is then compared with that."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recognizer.gestures import FIVE, REST
from recognizer.models.adaptive import outputs
from recognizer.models.adaptive.calibration import GENERAL
from recognizer.models.adaptive.comparison import Comparer, Moments
from recognizer.models.adaptive.following import with_ambient
from recognizer.models.adaptive.frames import POWER, Floats, Pose
from recognizer.models.adaptive.inputs import network_inputs
from recognizer.models.adaptive.learning import Lesson, Prior, general, learn
from recognizer.models.adaptive.outputs import SHAPES
from recognizer.models.adaptive.templates import Templates
from recognizer.models.adaptive.training.corpus import Clip, Wearer, steps
from recognizer.models.adaptive.training.splicing import UNKNOWN, Body, Ints, Performance, Splicer
from recognizer.models.adaptive.views import views

_STREAMS = 7
_CHORES = 2
_MOST_GESTURES = 9
_SHOTS = (1, 2, 3, 5, 5, 5)
_ALTERED = 0.5
_CHORE_WEIGHT = 0.7
_RESTLESS = 0.25


class Rehearsal(NamedTuple):
    """A sample of its frames. Labels are 0 for no gesture, and then count the gestures from 1."""

    pods: Floats
    facts: Floats
    labels: Ints
    weights: Floats


class Rehearsals:
    def __init__(self, prior: Prior, wearers: Sequence[Wearer], seed: int) -> None:
        self._prior = prior
        self._random = np.random.default_rng(seed)
        self._splicer = Splicer(wearers, self._random)
        self._chores = [chore for w in wearers if w.dataset == "myodisco" for chore in w.chores]

    def several(self, count: int) -> list[Rehearsal]:
        return [self._rehearse(wearer) for wearer in self._splicer.some_wearers(count)]

    def _rehearse(self, wearer: Wearer) -> Rehearsal:
        splicer = self._splicer
        if self._chores and splicer.chance(_RESTLESS):
            wearer = self._restless(wearer)
        sitting = wearer.sittings[0] if splicer.chance(0.5) else splicer.pick(wearer.sittings)
        built_in = [shape for shape in sitting.clips if SHAPES[shape] in GENERAL]
        body = self._body(splicer.body(wearer, sitting, len(built_in) < 2 or splicer.chance(0.8)))
        made = self._random.permutation(list(sitting.clips)).tolist()
        made = made[: self._random.integers(2, _MOST_GESTURES + 1)]
        if len(built_in) > 1 and (not body.calibrated or splicer.chance(0.4)):
            made = built_in
        unmade = [shape for shape in range(len(FIVE)) if shape not in made]
        rows = (made + unmade * (not body.calibrated or splicer.chance(0.3)))[:_MOST_GESTURES]
        if body.calibrated:
            templates, body = self._calibrate(body, made, rows)
        else:
            templates = general(self._prior, [SHAPES[shape] for shape in rows])
        streams = [splicer.gestures(body, made) for _ in range(_STREAMS)]
        streams += [splicer.chores(body) for _ in range(_CHORES if wearer.chores else 0)]
        return self._sampled(streams, templates, rows)

    def _restless(self, wearer: Wearer) -> Wearer:
        """Someone whose arm is often tense between gestures, and always in much the same way."""
        splicer, random = self._splicer, self._random
        chore = splicer.pick(self._chores)
        start = random.integers(max(1, len(chore) - steps(6)))
        tension = np.roll(chore[start : start + steps(6)], random.integers(-1, 2), axis=2)
        weakest = min(wearer.sittings[0].strengths.values())
        tension = tension * (
            np.exp(2 * (weakest - random.uniform(0.3, 1.1))) / tension[:, 0].mean()
        )

        def tense(rest: Floats) -> Floats:
            steps_taken = (np.arange(len(rest)) + random.integers(len(tension))) % len(tension)
            louder: Floats = rest + tension[steps_taken] * splicer.chance(0.6)
            return louder.astype(np.float32)

        sittings = [replace(each, rests=[*map(tense, each.rests)]) for each in wearer.sittings]
        return replace(wearer, sittings=sittings)

    def _body(self, body: Body) -> Body:
        """Less altered between streams than for the network, so that real variation dominates."""
        strange = body.strange and body.calibrated
        return replace(
            body,
            strange=strange,
            pose=body.pose if strange else Pose(self._random.normal(0, 0.4)),
            drift=0.6 * body.drift * self._splicer.chance(0.7),
            noisiness=body.noisiness / 2,
            habits=body.habits * _ALTERED,
            gains=body.gains * _ALTERED,
            correlations=body.correlations * _ALTERED,
        )

    def _calibrate(self, body: Body, made: list[int], rows: list[int]) -> tuple[Templates, Body]:
        """The templates, and the wearer without the recordings that went into them."""
        splicer, shots = self._splicer, self._splicer.pick(_SHOTS)
        # A stream that began with no calibration teaches itself, one gesture after another.
        self_taught = not body.strange and not body.weakness and splicer.chance(0.15)
        skipping = 0.0 if body.strange else 0.35 if self_taught else 0.03
        taught = [
            s for s in made if SHAPES[s] not in GENERAL or not splicer.chance(skipping)
        ] or made
        names = {
            shape: self._name(body, shape) if shape in taught else SHAPES[shape] for shape in rows
        }
        used: list[tuple[int, Clip]] = []
        left = dict(body.sitting.clips)
        for shape in taught:
            count = min(shots, max(1, len(clips := left[shape]) // 2))
            first = int(self._random.integers(len(clips) - count + 1)) * splicer.chance(0.5)
            used += [(shape, clip) for clip in clips[first : first + count]]
            left[shape] = clips[:first] + clips[first + count :] or clips
        rests = shots * splicer.chance(0.9)
        labels = [names[shape] for shape, _ in used] + [REST] * rests
        trials = zip(labels, splicer.trials(body, used, rests), strict=True)
        lessons = [Lesson(name, found) for name, found in trials if len(found)]
        templates = learn(self._prior, lessons, list(names.values()))
        if self_taught:
            none = general(self._prior, [])
            templates = replace(
                templates, wearer=None, rests=none.rests, covariance=none.covariance
            )
        sitting = replace(body.sitting, clips=left)
        sittings = [sitting if each is body.sitting else each for each in body.wearer.sittings]
        return templates, replace(
            body, sitting=sitting, wearer=replace(body.wearer, sittings=sittings)
        )

    def _name(self, body: Body, shape: int) -> str:
        own = body.strange or self._splicer.chance(0.05 if SHAPES[shape] in GENERAL else 0.55)
        return f"own {shape}" if own else SHAPES[shape]

    def _sampled(
        self, streams: Sequence[Performance], templates: Templates, rows: list[int]
    ) -> Rehearsal:
        inputs = np.stack(
            [network_inputs(each.found, templates.wearer) for each in streams], axis=1
        )
        answers = self._prior.network.run(inputs)[0].swapaxes(0, 1)
        if self._splicer.chance(0.75):
            # Only some of the streams, as in use the past is only a guide to the present.
            idle = np.maximum(outputs.onset_odds(answers), answers[..., outputs.ACTIVE]) < 0
            heard = [streams[index].found[idle[index], POWER] for index in range(3)]
            templates = replace(templates, rests=with_ambient(templates, np.concatenate(heard)))
        numbers = np.zeros(len(SHAPES) + 1, np.int64)
        numbers[rows] = np.arange(len(rows)) + 1
        moments, labels, weights = [], [], []
        for stream, said in zip(streams, answers, strict=True):
            odds, age, held = outputs.onset_odds(said), stream.age, stream.active == 1
            young = age <= outputs.AGE_EDGES[-1]
            # Most frames are plainly rest, so few of those are kept, and each counts for more.
            kept = np.where(young | (odds > -3), 0.3, np.where(held, 0.08, 0.04))
            frames = np.flatnonzero(self._random.random(len(kept)) < kept)
            moments.append(Moments.of(views(stream.found, frames), said[frames], odds, frames))
            labels.append((np.stack([young, held], axis=1) * numbers[stream.shape, None])[frames])
            telling = np.where(young, np.clip((age - 0.1) / 0.15, 0, 1), age > 1.1)
            weight = np.stack([telling, stream.active != UNKNOWN], axis=1) / kept[:, None]
            weights.append(weight[frames] * (_CHORE_WEIGHT if np.isinf(age).all() else 1))
        together = Moments(*map(np.concatenate, zip(*moments, strict=True)))
        pods, facts = Comparer(templates).compare(together)
        return Rehearsal(
            pods.astype(np.float16),
            facts.astype(np.float16),
            np.concatenate(labels),
            np.concatenate(weights, dtype=np.float32),
        )
