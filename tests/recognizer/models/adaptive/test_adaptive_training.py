from importlib.util import find_spec

import numpy as np
import pytest
from rich.progress import Progress
from support.arm import Arm
from support.needs import dataset_path

from benchmarks.folds import held_out_spec
from recognizer.errors import MyoplayError
from recognizer.formats.datasets import Person, Recording, Span, Take, open_dataset
from recognizer.gestures import FIVE, REST
from recognizer.models.adaptive import Adaptive, outputs
from recognizer.models.adaptive.judge import BEGUN
from recognizer.models.adaptive.training import priors
from recognizer.models.adaptive.training.__main__ import main
from recognizer.models.adaptive.training.corpus import STEP_RATE, dealt, wearers
from recognizer.models.adaptive.training.episodes import Episodes
from recognizer.models.adaptive.training.rehearsals import Rehearsals
from recognizer.models.adaptive.weights import SHIPPED, load_weights
from recognizer.models.arrays import save_weights

needs_torch = pytest.mark.skipif(not find_spec("torch"), reason="needs the train extra")


def person(seed):
    trials = Arm(seed).trials(each=2)
    return Person(f"S{seed}", tuple(Recording(t.gesture, t.samples, "day1", 0) for t in trials))


@pytest.fixture(scope="module")
def everyone():
    chores = Person("S0", (), (Take("type", Arm().hold("fidget", 20, 0.2).samples(), "daily"),))
    return wearers({"myodisco": [person(seed) for seed in range(6)], "daily-life": [chores]})


def test_onsets_are_found_from_the_signal(everyone):
    clips = everyone[0].sittings[0].clips
    assert [outputs.SHAPES[index] for index in clips] == list(FIVE)
    onsets = [clip.onset / STEP_RATE for group in clips.values() for clip in group]
    assert onsets == pytest.approx([0.5] * 10, abs=0.06)


def test_a_late_answer_to_a_cue_is_labelled_by_the_muscle():
    arm, gestures = Arm(), ["rock", "paper"]
    for gesture in gestures:
        arm.rest(2.6).hold(gesture, 3).rest(2.4)
    cues = tuple(Span(g, 400 + 1600 * n, 1000 + 1600 * n) for n, g in enumerate(gestures))
    take = Take("one", arm.samples(), "one", cues)
    rest = Recording(REST, arm.rest(1).samples(), "one", 0)
    (wearer,) = wearers({"roshambo": [Person("a", (rest,), (take,))]})
    (clip,) = wearer.sittings[0].clips[outputs.SHAPES.index("fist")]
    assert 2.7 < (clip.release - clip.onset) / STEP_RATE < 3.1
    assert 3.0 < (clip.relaxed - clip.onset) / STEP_RATE < 3.5


def test_training_streams_are_stronger_where_they_are_labelled_held(everyone):
    batch = Episodes(everyone, seed=0).batch(episodes=3, chores=2)
    level = batch.inputs[:12, :, -3]
    assert np.median(level[batch.active[:12] == 1]) > np.median(level[batch.active[:12] == 0]) + 2
    assert np.isinf(batch.age[12:]).all()


def test_everyone_is_left_out_of_exactly_one_fold(everyone):
    folds = [[wearer.name for wearer in fold] for fold in dealt(everyone)]
    assert folds == [["S0", "S5"], ["S1"], ["S2"], ["S3"], ["S4"]]


def test_the_judge_agrees_with_the_labels_of_rehearsals(everyone):
    weights, agreed = load_weights(SHIPPED), []
    for pods, facts, labels, counts in Rehearsals(weights.prior, everyone, seed=0).several(6):
        odds = weights.judge.weigh(pods.astype("f4"), facts.astype("f4"))
        telling = (labels[:, BEGUN] > 0) & (counts[:, BEGUN] > 2)
        agreed += list((odds[..., BEGUN].argmax(axis=1) + 1 == labels[:, BEGUN])[telling])
    assert np.mean(agreed) > 0.7


def test_benchmarks_pick_weights_that_never_saw_the_person(tmp_path):
    with np.load(SHIPPED) as archive:
        arrays = {key: archive[key] for key in archive if key != "people"}
    for fold, seen in enumerate(["S2", "S4"]):
        save_weights(tmp_path / f"adaptive-{fold}.npz", arrays, [("myodisco", seen)])
    assert held_out_spec("adaptive", tmp_path, "myodisco", "S2").endswith("adaptive-1.npz")
    assert held_out_spec("adaptive", tmp_path, "myodisco", "S99") == "adaptive"
    with pytest.raises(MyoplayError, match="--folds"):
        held_out_spec("adaptive", None, "myodisco", "S2")


def test_real_wave_outs_are_aligned_across_data_sets():
    people = {name: open_dataset(dataset_path(name)) for name in ("laval", "ciil")}
    laval, ciil = wearers({name: [found.load(found.people[0])] for name, found in people.items()})
    assert laval.sittings[0].turn == pytest.approx(-1.1, abs=0.3)
    assert ciil.sittings[0].turn == pytest.approx(0.7, abs=0.3)


@needs_torch
def test_a_seed_gives_the_same_weights_and_they_load(everyone, tmp_path, monkeypatch):
    from recognizer.models.adaptive.training.building import build

    monkeypatch.setattr(priors, "_BATCHES", 1)
    for name in "ab":
        build(everyone, tmp_path / f"{name}.npz", tmp_path, 1, 1, Progress(disable=True))
    with np.load(tmp_path / "a.npz") as first, np.load(tmp_path / "b.npz") as second:
        assert all(np.array_equal(first[key], second[key]) for key in first)
    everybody = Adaptive(str(tmp_path / "a.npz")).pretrained_on
    left_out = everybody - Adaptive(str(tmp_path / "adaptive-0.npz")).pretrained_on
    assert left_out == {("myodisco", "S0"), ("myodisco", "S5"), ("daily-life", "S0")}


@needs_torch
def test_the_quick_loop_has_the_gradients_of_pytorchs_gru():
    import torch

    from recognizer.models.adaptive.training.recurrence import remember

    gru = torch.nn.GRU(5, 7).double()
    frames, start, blame = (torch.randn(*size).double() for size in [(9, 3, 5), (3, 7), (9, 3, 7)])
    ours, theirs = (
        torch.autograd.grad((states * blame).sum(), list(gru.parameters()))
        for states in (remember(gru, frames, start), gru(frames, start[None])[0])
    )
    assert all(map(torch.allclose, ours, theirs))


@needs_torch
def test_missing_recordings_are_named_before_any_training(tmp_path):
    with pytest.raises(SystemExit, match=r"myodisco\.zip"):
        main(["--data", str(tmp_path), "--out", str(tmp_path / "out.npz")])
