import numpy as np
import pytest

from recognizer.signal.ring import ROTATIONS, Rotation


def test_half_a_turn_of_a_channel_lands_between_channels():
    def wave(shift):
        return np.cos((np.arange(8) + shift) * np.pi / 4)

    assert wave(0) @ Rotation(0.5).matrix() == pytest.approx(wave(0.5), abs=1e-6)


def test_whole_channels_are_only_reordered():
    for rotation in ROTATIONS:
        reordered = np.arange(8) @ rotation.to_whole_channels().matrix()
        assert np.sort(reordered) == pytest.approx(np.arange(8), abs=1e-4)


def test_nearness_goes_round_the_ring_but_not_through_the_mirror():
    assert Rotation(-4).is_near(Rotation(3.75))
    assert not Rotation(0).is_near(Rotation(0.5))
    assert not Rotation(0).is_near(Rotation(0, mirrored=True))
