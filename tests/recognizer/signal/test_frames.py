import numpy as np
import pytest

from recognizer.signal.frames import Framer, cross_products, power_of, products


def test_frames_are_the_same_however_the_samples_arrive():
    samples, framer = np.random.default_rng(0).integers(-128, 128, (403, 8), np.int8), Framer()
    pieces = [framer.push(block) for block in np.array_split(samples, 57)]
    assert np.array_equal(np.concatenate(pieces), products(samples))


def test_full_scale_samples_do_not_overflow():
    assert power_of(products(np.full((40, 8), -128, np.int8))) == pytest.approx(128**2)


def test_cross_products_pair_a_channel_with_its_past_and_then_its_neighbours():
    samples = np.outer([1, -1] * 10, np.arange(1, 9)).astype(np.int8)
    assert cross_products(products(samples))[1, :, 6].tolist() == [-49, 49, 56, 7, 14]
