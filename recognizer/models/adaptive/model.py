"""The default recognizer."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from recognizer.effort import levels
from recognizer.errors import MyoplayError
from recognizer.gestures import BUILT_IN, FIVE, in_order
from recognizer.models.adaptive.calibration import Calibration, calibrate, uncalibrated
from recognizer.models.adaptive.frames import Framer
from recognizer.models.adaptive.placement import POSES, Tracker, locate, usual
from recognizer.models.adaptive.signature import at_height
from recognizer.models.adaptive.stream import AdaptiveStream
from recognizer.models.adaptive.weights import SHIPPED, load_weights
from recognizer.models.base import Model, State
from recognizer.models.stream import Stream, StreamOptions
from recognizer.samples import Samples
from recognizer.trials import Trial

_FAINTEST_SYNC = 3.0


class Adaptive(Model):
    """A pre-trained network that finds gestures, and names them from a player's own examples.

    `weights` is the path of a file to use in place of the shipped one.
    """

    name = "adaptive"
    revision = 4

    def __init__(self, weights: str = "") -> None:
        super().__init__()
        self._weights = load_weights(Path(weights) if weights else SHIPPED)
        self._calibration = uncalibrated(self._weights)
        self.gestures = FIVE

    @property
    def known_gestures(self) -> tuple[str, ...]:
        return in_order([*BUILT_IN, *self.gestures])

    @property
    def pretrained_on(self) -> frozenset[tuple[str, str]]:
        return self._weights.people

    @property
    def fingerprint(self) -> str:
        return f"{super().fingerprint}/{self._weights.digest}"

    def _fit(self, trials: Sequence[Trial]) -> None:
        self._calibration = calibrate(self._weights, trials)

    def _stream(self, options: StreamOptions) -> Stream:
        calibration = self._calibration
        pose = calibration.pose
        if options.mirrored not in (None, calibration.mirrored):
            pose = usual(not POSES[pose].mirrored)
        if options.sync is not None:
            pose = self._synced(options.sync, POSES[pose].mirrored, options.mirrored is not None)
        taught = calibration.signatures[calibration.templates.taught]
        templates = taught if len(taught) > 2 else calibration.signatures
        tracker = Tracker(pose, templates, options.mirrored is not None)
        return AdaptiveStream(options, self._weights, calibration.templates, tracker)

    def _synced(self, wave_out: Samples, mirrored: bool, declared: bool) -> int:
        if np.max(levels(wave_out)) < _FAINTEST_SYNC:
            raise MyoplayError(
                "The sync recording shows no gesture. Record one firm wave out, about 2 s."
            )
        calibration = self._calibration
        seen = {"wave_out": at_height(Framer().push(wave_out))}
        templates = dict(zip(calibration.templates.names, calibration.signatures, strict=True))
        return locate(seen, templates, mirrored, declared)

    def _state(self) -> State:
        return self._calibration.arrays()

    def _restore(self, state: State) -> None:
        self._calibration = Calibration.of_arrays(state)
