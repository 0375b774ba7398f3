"""Quicker ways to do what SDL does slowly, with the same result."""

from functools import lru_cache

import pygame

from game.ui.theme import WHITE, Color, fade

_STRIP = 32  # rows: a short strip, repeated, stays in the processor's cache


def paint(surface: pygame.Surface, area: pygame.Rect, color: Color) -> None:
    """Fill `area`, or tint it if the colour has an alpha."""
    if len(color) == 4 and color[3] < 255:
        strip = _strip(color, surface.get_width())
        for top in range(area.top, area.bottom, _STRIP):
            surface.blit(strip, (area.x, top), (0, 0, area.w, area.bottom - top))
    else:
        surface.fill(color, area)


def snapshot(surface: pygame.Surface, area: pygame.Rect) -> pygame.Surface:
    """A copy of `area`. SDL copies rows of an odd length through the cache, and others past it."""
    copy = pygame.Surface((area.w | 1, area.h), 0, surface).subsurface((0, 0), area.size)
    copy.blit(surface, (0, 0), area)
    return copy


def multiplied(picture: pygame.Surface, color: Color) -> pygame.Surface:
    """A tinted or faded copy. Making and drawing one is quicker than drawing with `set_alpha`."""
    product = pygame.Surface(picture.get_size(), pygame.SRCALPHA)
    if product.get_width() and product.get_height():
        pygame.surfarray.pixels2d(product).fill(product.map_rgb(color) & 0xFFFFFFFF)
        product.blit(picture, (0, 0), special_flags=pygame.BLEND_RGBA_MULT)
    return product


def faded(picture: pygame.Surface, opacity: float) -> pygame.Surface:
    return picture if opacity >= 1 else multiplied(picture, fade(WHITE, opacity))


@lru_cache(maxsize=16)
def _strip(color: Color, width: int) -> pygame.Surface:
    strip = pygame.Surface((width, _STRIP), pygame.SRCALPHA)
    strip.fill(color)
    return strip
