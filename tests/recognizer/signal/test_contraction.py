import numpy as np

from recognizer.samples import sample_count
from recognizer.signal.contraction import HELD_DOWN_TO, STEP, Detector
from recognizer.signal.frames import Framer
from recognizer.signal.rest import uncorrelated

NOISY_POD = np.array([2, 2, 30, 2, 2, 2, 2, 2])


def contractions(*stretches, noise=2):
    """How long each lasted, in stretches of (seconds, the muscles' amplitude) over the noise."""
    random, detector, found = np.random.default_rng(0), Detector(uncorrelated(np.full(8, 4.0))), {}
    for seconds, amplitude in stretches:
        samples = random.normal(0, np.hypot(noise, amplitude), (sample_count(seconds), 8))
        for frame in Framer(STEP).push(samples.round().clip(-128, 127).astype(np.int8)):
            detector.advance(frame, HELD_DOWN_TO)
            if detector.contraction:
                found[detector.contraction] = detector.contraction.lasted
    return [round(lasted) for lasted in found.values()]


def test_a_minute_of_rest_holds_no_contraction():
    assert contractions((60, 0), noise=NOISY_POD) == []


def test_a_hold_no_stronger_than_the_noise_is_found_beside_a_noisy_pod():
    assert contractions((3, 0), (4, 2), (3, 0), (4, 2), (3, 0), noise=NOISY_POD) == [4, 4]


def test_a_hold_that_fades_is_one_contraction():
    assert contractions((3, 0), (1, 40), (2, 20), (2, 10), (3, 0)) == [5]


def test_a_slow_rise_is_not_taken_for_rest():
    ramp = [(0.5, amplitude) for amplitude in np.linspace(0, 4, 12)]
    assert len(contractions((3, 0), *ramp, (3, 4), (2, 0))) == 1


def test_a_stir_before_a_hold_is_no_part_of_its_length():
    assert contractions((3, 0), (3, 3), (4, 40), (2, 0)) == [4]
