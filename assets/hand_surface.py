# mypy: disallow-untyped-decorators=False
"""Finds the arm's surface by marching rays through its signed distance field."""

import math

import numba
import numpy as np

from assets.hand_shape import BODY, CAPSULES, DIGITS, THUMB, Floats

BAND_AT = -7.9  # along the forearm: nearer the wrist than it is worn, so that it fits the picture
POD_RADIUS = 3.5
BAND_SQUASH = 1.14  # the forearm is wider than it is deep
NEAR, FAR = 16.0, -14.0

# What `trace` reports for each ray.
POINT, NORMAL, PART, OPENNESS, SUNLIT = slice(0, 3), slice(3, 6), 6, 7, 8
# Parts 0 to 4 are the digits.
PALM, POD, STRAP = 5, 6, 7

compiled = numba.njit(fastmath=True, error_model="numpy")


@compiled
def blend(a: float, b: float, reach: float) -> float:
    overlap = max(reach - abs(a - b), 0.0)
    return min(a, b) - overlap * overlap * (0.25 / reach)


@compiled
def armband(x: float, y: float, z: float, arm: Floats) -> tuple[float, int]:
    x, y, z = x - arm[3, 0], y - arm[3, 1], z - arm[3, 2]
    along = abs(x * arm[1, 0] + y * arm[1, 1] + z * arm[1, 2] - BAND_AT)
    if along > 6.0:
        return along - 2.0, STRAP
    u = abs(x * arm[0, 0] + y * arm[0, 1] + z * arm[0, 2])
    v = abs(x * arm[2, 0] + y * arm[2, 1] + z * arm[2, 2]) * BAND_SQUASH
    out, side = max(u, v), min(u, v)
    if side > out * math.tan(math.pi / 8):  # fold all eight pods onto one
        out, side = (out + side) * math.sqrt(0.5), (out - side) * math.sqrt(0.5)
    a, b, c = max(abs(out - POD_RADIUS) - 0.1, 0.0), max(side - 0.68, 0.0), max(along - 1.45, 0.0)
    pod = math.sqrt(a * a + b * b + c * c) - 0.4
    a, b = math.sqrt(u * u + v * v) - POD_RADIUS, max(abs(along - 1.0) - 0.12, 0.0)
    strap = math.sqrt(a * a + b * b) - 0.24
    return min(pod, strap) / BAND_SQUASH, POD if pod < strap else STRAP


@compiled
def distance(
    x: float, y: float, z: float, capsules: Floats, arm: Floats, d: Floats
) -> tuple[float, int]:
    """How far the point is from the arm, and from which part. `d` is scratch space."""
    x32, y32, z32, zero, one = (
        np.float32(x),
        np.float32(y),
        np.float32(z),
        np.float32(0),
        np.float32(1),
    )
    c = capsules
    for i in range(CAPSULES):
        px, py, pz = x32 - c[0, i], y32 - c[1, i], z32 - c[2, i]
        t = min(max((px * c[3, i] + py * c[4, i] + pz * c[5, i]) * c[6, i], zero), one)
        px, py, pz = px - t * c[3, i], py - t * c[4, i], pz - t * c[5, i]
        d[i] = np.sqrt(px * px + py * py + pz * pz) - c[7, i] - t * c[8, i]

    forearm = blend(blend(d[0], d[1], 1.0), d[2], 0.3)
    palm = blend(blend(d[3], d[4], 0.7), blend(d[5], d[6], 0.7), 0.7)
    palm = blend(blend(palm, d[7], 0.8), blend(d[8], d[10], 0.5), 0.8)
    body = blend(blend(palm, d[9], 0.9), forearm, 1.5)
    nearest, part = body, PALM
    # Each digit melts into the palm at its root only, so digits that touch keep a crease.
    for digit in range(DIGITS):
        i = BODY + 3 * digit
        rooted = blend(body, d[i], 0.7 if digit == THUMB else 0.4)
        whole = blend(rooted, blend(d[i + 1], d[i + 2], 0.08), 0.3 if digit == THUMB else 0.1)
        if whole < nearest:
            nearest, part = whole, digit
    band, band_part = armband(x, y, z, arm)
    return (band, band_part) if band < nearest else (nearest, part)


@compiled
def approach(rays: Floats, gap: float, capsules: Floats, arm: Floats) -> Floats:
    """The depth at which each ray (x, y, first z) comes within `gap` of the arm, or FAR."""
    depths, d = np.empty(len(rays), np.float32), np.empty(CAPSULES, np.float32)
    for ray in range(len(rays)):
        x, y, z = np.float64(rays[ray, 0]), np.float64(rays[ray, 1]), np.float64(rays[ray, 2])
        while z > FAR:
            away = distance(x, y, z, capsules, arm, d)[0] - gap
            z -= away
            if away < 0.003:
                break
        depths[ray] = max(z, FAR)
    return depths


@compiled
def trace(points: Floats, sun: Floats, capsules: Floats, arm: Floats) -> Floats:
    """The normal, part, openness to the sky and share of sunlight at points of the surface."""
    found, d = np.empty((len(points), 9), np.float32), np.empty(CAPSULES, np.float32)
    for ray in range(len(points)):
        x, y, z = np.float64(points[ray, 0]), np.float64(points[ray, 1]), np.float64(points[ray, 2])
        here, part = distance(x, y, z, capsules, arm, d)
        nx = distance(x + 0.02, y, z, capsules, arm, d)[0] - here
        ny = distance(x, y + 0.02, z, capsules, arm, d)[0] - here
        nz = distance(x, y, z + 0.02, capsules, arm, d)[0] - here
        length = math.sqrt(nx * nx + ny * ny + nz * nz) + 1e-9
        nx, ny, nz = nx / length, ny / length, nz / length

        closed = 0.0
        for reach in (0.2, 0.5, 1.0, 1.9):
            free = distance(x + nx * reach, y + ny * reach, z + nz * reach, capsules, arm, d)[0]
            closed += min(max(1 - free / reach, 0.0), 1.0) / 4

        sunlit, travelled = 1.0, 0.25
        sx, sy, sz = x + nx * 0.15, y + ny * 0.15, z + nz * 0.15
        while travelled < 12 and sunlit > -1:
            px, py, pz = sx + sun[0] * travelled, sy + sun[1] * travelled, sz + sun[2] * travelled
            free = distance(px, py, pz, capsules, arm, d)[0]
            sunlit = min(sunlit, 3.0 * free / travelled)
            travelled += max(free * 0.8, 0.1 + 0.06 * travelled)
        row = found[ray]
        row[0], row[1], row[2], row[3], row[4], row[5] = x, y, z, nx, ny, nz
        row[PART], row[OPENNESS], row[SUNLIT] = part, 1 - closed, max(sunlit, -1.0) / 2 + 0.5
    return found
