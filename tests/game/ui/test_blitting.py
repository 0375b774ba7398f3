import numpy as np
import pygame
import pytest

from game.ui import blitting


def noise():
    surface = pygame.Surface((300, 200), depth=32)
    pygame.surfarray.pixels3d(surface)[:] = np.random.default_rng(0).integers(0, 256, (300, 200, 3))
    return surface


def pixels(surface):
    return pygame.image.tobytes(surface, "RGBA")


@pytest.mark.parametrize("width", [100, 101])
def test_a_snapshot_is_an_exact_copy(width):
    surface, area = noise(), pygame.Rect(3, 4, width, 50)
    assert pixels(blitting.snapshot(surface, area)) == pixels(surface.subsurface(area))


def test_fading_changes_only_the_alpha_of_a_copy():
    picture = pygame.Surface((4, 4), pygame.SRCALPHA)
    picture.fill((200, 100, 50, 200))
    assert tuple(blitting.faded(picture, 0.5).get_at((1, 1))) == (200, 100, 50, 100)
    assert picture.get_at((1, 1)).a == 200
