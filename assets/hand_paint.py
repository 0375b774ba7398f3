"""Colours and lights the arm's surface, and turns a pose into a picture."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage, spatial

from assets import hand_surface as surface
from assets.hand_poses import Array, Triple, unit
from assets.hand_shape import BODY, DIGITS, THUMB, Floats, Shape

Numbers = NDArray[np.number]

SPAN = 33.0  # centimetres across the picture
SUN = unit((-0.5, 0.62, 0.62))
TILE = 8
EDGE_SAMPLES = ((-0.375, -0.125), (0.125, -0.375), (0.375, 0.125), (-0.125, 0.375))
# The lines of the palm, each a parabola through three points.
PALM_LINES = (
    ((-3.3, 6.5), (-0.6, 6.9), (1.9, 8.2)),
    ((3.3, 7.0), (0.6, 6.0), (-2.0, 4.7)),
    ((2.9, 6.6), (0.3, 4.5), (-0.1, 1.6)),
)


@dataclass(frozen=True)
class Finish:
    """Colours in linear light."""

    skin: Triple
    flush: Triple  # fingertips, creases, and the edge of a shadow
    nail: Triple
    rim: Triple
    lamp: Triple
    gloss: float


CLAY = Finish(
    skin=(0.82, 0.43, 0.21),
    flush=(0.8, 0.22, 0.13),
    nail=(0.95, 0.66, 0.54),
    rim=(0.25, 0.62, 0.9),
    lamp=(0.1, 1.0, 0.85),
    gloss=0.1,
)
RIVAL = Finish(
    skin=(0.36, 0.3, 0.86),
    flush=(0.26, 0.1, 0.66),
    nail=(0.68, 0.64, 1.0),
    rim=(0.95, 0.3, 0.55),
    lamp=(1.0, 0.2, 0.4),
    gloss=0.4,
)


def ramp(value: ArrayLike, start: float, end: float) -> Array:
    t = np.clip((np.asarray(value) - start) / (end - start), 0, 1)
    return np.asarray(t * t * (3 - 2 * t))


def mix(under: ArrayLike, over: ArrayLike, cover: Array) -> Array:
    return np.asarray(under + (np.asarray(over) - under) * cover[:, None])


def skin_colour(found: Floats, shape: Shape, finish: Finish) -> Array:
    point, normal = found[:, surface.POINT], found[:, surface.NORMAL]
    colour = np.tile(finish.skin, (len(found), 1))

    on_palm = (point - shape.hand[3]) @ shape.hand[:3].T
    palm_side = ramp(normal @ shape.hand[2], 0.3, 0.8) * (abs(on_palm[:, 2] - 1) < 1.6)
    near = np.flatnonzero((palm_side > 0) & (on_palm[:, 1] > 1) & (on_palm[:, 1] < 9))
    steps = np.linspace(0, 1, 60)
    for line in PALM_LINES:
        curve = np.vander(steps, 3) @ np.polyfit((0, 0.5, 1), line, 2)
        apart, step = spatial.KDTree(curve).query(on_palm[near, :2])
        depth = ramp(apart, 0.22, 0) * np.sin(np.pi * steps[step]) * palm_side[near]
        colour[near] = mix(colour[near], finish.flush, 0.5 * depth)

    for digit in range(DIGITS):
        mine = np.flatnonzero(found[:, surface.PART] == digit)
        paint = colour[mine]
        for bone in (2,) if digit == THUMB else (1, 2):
            capsule = shape.capsules[:, BODY + 3 * digit + bone]
            offset, axis = point[mine] - capsule[:3], unit(capsule[3:6])
            along = offset @ axis
            back = normal[mine] @ shape.nails[digit]
            crease = ramp(abs(along), 0.13, 0) * ramp(back, -0.2, -0.8)
            paint = mix(paint, finish.flush, 0.4 * crease * (np.linalg.norm(offset, axis=1) < 1.4))
        from_tip = point[mine] - shape.fingertip(digit)
        paint = mix(paint, finish.flush, 0.22 * ramp(np.linalg.norm(from_tip, axis=1), 2.6, 0.6))
        radius = capsule[7] + capsule[8]
        across = from_tip @ np.cross(axis, shape.nails[digit]) / (0.68 * radius)
        oval = abs(across) ** 3 + abs((from_tip @ axis + 0.1) / (0.82 * radius)) ** 3
        on_back = (from_tip @ shape.nails[digit] > 0) & (np.linalg.norm(from_tip, axis=1) < 1.6)
        paint = mix(paint, finish.flush, 0.4 * ramp(oval, 1.5, 1.0) * on_back)
        colour[mine] = mix(paint, finish.nail, ramp(oval, 1.05, 0.8) * on_back)
    return colour


def light(found: Floats, shape: Shape, finish: Finish) -> Array:
    """Premultiplied colour and opacity for points of the surface."""
    normal, part = found[:, surface.NORMAL], found[:, surface.PART]
    on_arm = (found[:, surface.POINT] - shape.arm[3]) @ shape.arm[:3].T
    band = part >= surface.POD
    colour = skin_colour(found, shape, finish)
    colour[band] = np.where(part[band, None] == surface.POD, (0.04, 0.047, 0.07), 0.015)

    openness = ramp(found[:, surface.OPENNESS], 0.15, 1.0)[:, None]
    sun = np.clip((normal @ SUN + 0.3) / 1.3, 0, 1) * ramp(found[:, surface.SUNLIT], 0.1, 1.0)
    sky = (0.27 + 0.08 * normal[:, 1:2] + 0.1 * normal[:, 2:3]) * (0.95, 0.85, 1.0)
    lit = colour * (sun[:, None] * (0.9, 0.9, 0.86) * (0.5 + 0.5 * openness) + sky * openness)
    # Light that enters skin comes out red, at the edge of a shadow and in the creases.
    scattered = 0.05 + 0.1 * np.sin(np.pi * np.sqrt(sun))
    lit += (scattered * ~band)[:, None] * finish.flush * (0.5 + 0.5 * openness)
    glint = np.clip(normal @ unit(SUN + np.array([0, 0, 1])), 0, 1) ** 26
    lit += (glint * sun * np.where(band, 0.22, finish.gloss))[:, None]
    rim = (1 - normal[:, 2].clip(0, 1)) ** 2.2 * ramp(normal @ unit((1, 0.15, 0)), -0.1, 0.9)
    lit += 0.85 * rim[:, None] * openness**2 * finish.rim

    around = np.arctan2(on_arm[:, 0], on_arm[:, 2] * surface.BAND_SQUASH)
    off_centre = abs((around + np.pi / 8) % (np.pi / 4) - np.pi / 8) * surface.POD_RADIUS
    lamp = np.hypot((off_centre - 0.38).clip(0), on_arm[:, 1] - surface.BAND_AT - 0.95)
    glow = (ramp(lamp, 0.16, 0.09) + 0.14 * ramp(lamp, 0.6, 0)) * (part == surface.POD)
    lit += glow[:, None] * finish.lamp

    opacity = ramp(on_arm[:, 1], surface.BAND_AT - 4.9, surface.BAND_AT - 1.9)[:, None]
    return np.hstack([lit.clip(0, 1) ** (1 / 2.2) * opacity, opacity])


def paint(shape: Shape, finish: Finish, size: int) -> Array:
    """The pose as a (size, size, 4) picture of premultiplied colour and opacity, from 0 to 1."""
    pixel = SPAN / size

    def march(rows: Numbers, columns: Numbers, start: Numbers, gap: float) -> Floats:
        rays = np.stack(
            [(columns + 0.5) * pixel - SPAN / 2, SPAN / 2 - (rows + 0.5) * pixel, start], 1
        )
        rays = rays.astype(np.float32)
        rays[:, 2] = surface.approach(rays, gap, shape.capsules, shape.arm)
        return np.asarray(rays)

    def sample(rows: Numbers, columns: Numbers, start: Numbers) -> Array:
        points = march(rows, columns, start, 0.0)
        hit = points[:, 2] > surface.FAR
        found = surface.trace(points[hit], SUN.astype(np.float32), shape.capsules, shape.arm)
        colours = np.zeros((len(points), 4))
        colours[hit] = light(found, shape, finish)
        return colours

    # One fat ray for each tile skips the empty space in front of its pixels.
    tiles = size // TILE
    rows, columns = np.indices((tiles, tiles)).reshape(2, -1) * TILE + (TILE - 1) / 2
    depths = march(rows, columns, np.full(len(rows), surface.NEAR), TILE * pixel * 0.8)[:, 2]
    start = np.kron(depths.reshape(tiles, tiles), np.ones((TILE, TILE)))

    picture = np.zeros((size, size, 4))
    near = start > surface.FAR
    rows, columns = np.argwhere(near).T
    picture[near] = sample(rows, columns, start[near])
    edge = near & (ndimage.morphological_gradient(picture[..., 0], size=3) > 0.09)
    rows, columns = np.argwhere(edge).T
    picture[edge] = np.mean(
        [sample(rows + y, columns + x, start[edge]) for x, y in EDGE_SAMPLES], 0
    )
    return picture
