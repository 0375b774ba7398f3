"""Every kind of exercise, on one real arm. The benchmarks measure them on all."""

import numpy as np
import pytest
from support.needs import dataset_path

from benchmarks.rehab import FIFTH, noise_of, takes
from benchmarks.rehab_kinds import HOLD, TRACE, Arm
from game.activities.rehab import pretraining
from game.activities.rehab.covariance import covariance
from game.activities.rehab.holds import WEIGHTS, resemblance
from recognizer.formats.datasets import open_dataset
from recognizer.models import DEFAULT_MODEL
from recognizer.models.arrays import opened_weights


@pytest.fixture(scope="module")
def person():
    return open_dataset(dataset_path("myo-readings")).load("21547")


@pytest.fixture(scope="module", params=[1, FIFTH])
def real_arm(request, person):
    return Arm(person, DEFAULT_MODEL, "session2", request.param)


@pytest.mark.parametrize("exercise", [HOLD, TRACE], ids=["hold", "trace"])
def test_a_target_can_be_followed(real_arm, exercise):
    done = real_arm.steer(exercise).done
    assert len(done) == 3
    assert all(30 < repetition.effort < 60 for repetition in done)


def test_each_release_counts(real_arm):
    assert len(real_arm.relax().done) == 3


def test_waves_count_by_turns_and_a_fist_is_no_wave(real_arm):
    done = real_arm.alternate().done
    assert len(done) == 4
    assert all(repetition.co_contraction < 40 for repetition in done)
    assert not real_arm.alternate(("wave_in", "fist")).done


@pytest.mark.parametrize("gesture", ["fist", "wave_in", "wave_out"])
def test_a_strangers_faint_hold_resembles_its_gesture(person, gesture):
    take = takes(person, "session2", FIFTH)[gesture]
    held = take.samples[take.cues[1].start + 200 : take.cues[1].stop]
    chances = resemblance(covariance(held), covariance(noise_of(take)))
    assert max(chances, key=chances.get) == gesture


def test_nobody_in_myo_readings_is_behind_the_shipped_weights():
    with opened_weights(WEIGHTS, "the exercises") as file:
        assert {name for name, _ in file.people} == {"laval", "ciil", "myodisco", "roshambo"}


def test_training_examples_have_the_features_that_the_weights_take(person):
    sitting = next(pretraining.sittings(person, steady=False))
    found = pretraining.examples(sitting, "fist", 50, np.random.default_rng(0))
    with opened_weights(WEIGHTS, "the exercises") as file:
        assert found.shape[1] == len(file.arrays["hidden"])
    assert len(found) > 40
    assert np.isfinite(found).all()
