"""Renders the hand's frames into assets/hand: `python -m assets.make_hand [CLIP ...]`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from assets import hand_poses as poses
from assets.hand_paint import CLAY, RIVAL, SPAN, Finish, paint, ramp
from assets.hand_poses import Array, Pose
from assets.hand_shape import THUMB, flesh

FOLDER = Path(__file__).parent / "hand"
STILL_SIZE = 1024
MOVING_SIZE = 640  # frames that only flash past
SMALL_SIZE = 400  # as in game.ui.hand_frames
STEPS = 12
MARK_WIDTH = 0.5

GESTURES = {
    "fist": poses.FIST,
    "open": poses.OPEN,
    "wave_in": poses.WAVE_IN,
    "wave_out": poses.WAVE_OUT,
    "rock": poses.ROCK,
    "paper": poses.PAPER,
    "scissors": poses.SCISSORS,
    "point": poses.POINT,
    "thumbs_up": poses.THUMBS_UP,
    "finger_gun": poses.FINGER_GUN,
}


class Clip(NamedTuple):
    """The poses that follow the one it starts from."""

    poses: list[Pose]
    finish: Finish = CLAY


def between(start: Pose, end: Pose, steps: int) -> list[Pose]:
    return [start.towards(end, step / steps) for step in range(1, steps + 1)]


def clips() -> Iterator[tuple[str, Clip]]:
    yield "rest", Clip([poses.REST])
    for gesture, pose in GESTURES.items():
        yield gesture, Clip(between(poses.REST, pose, STEPS))
    # game.ui.hand relies on the fingers being apart two thirds of the way through.
    apart = poses.BETWEEN_TAPS
    yield "double_tap", Clip(between(poses.REST, apart, 8) + between(apart, poses.TAP, 4))
    loose = poses.across_the_table(poses.REST)
    for side, finish in (("player", CLAY), ("rival", RIVAL)):
        yield f"{side}_rest", Clip([loose], finish)
        for throw in ("rock", "paper", "scissors"):
            thrown = poses.across_the_table(GESTURES[throw])
            yield f"{side}_{throw}", Clip(between(loose, thrown, 5), finish)


def arc(centre: Array, radius: float, start: float, end: float) -> Array:
    angles = np.radians(np.linspace(start, end, 60))
    return np.asarray(centre + radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def motion_marks(name: str, pose: Pose) -> list[Array]:
    """Strokes that tell, in a still picture, how the hand got there."""
    if name == "double_tap":
        shape = flesh(pose)
        touch = (shape.fingertip(1) + shape.fingertip(THUMB))[:2].astype(float) / 2
        return [arc(touch, radius, 138, 212) for radius in (2.9, 4.4)]
    if name in ("wave_in", "wave_out"):
        shaft = arc(np.array([0.0, 0.0]), 15.0, 86, 48)
        head = [shaft[-1] + 1.9 * poses.unit(np.array(way)) for way in ((-1, 0.15), (-0.05, 1))]
        strokes = [shaft, np.array([head[0], shaft[-1], head[1]])]
        side = (-1, 1) if name == "wave_in" else (1, 1)
        return [stroke * side + pose.wrist for stroke in strokes]
    return []


def coverage(strokes: list[Array], size: int) -> Array:
    fine = 3 * size
    image = Image.new("L", (fine, fine))
    pen, width = ImageDraw.Draw(image), MARK_WIDTH / SPAN * fine
    for stroke in strokes:
        points = [(x, y) for x, y in (stroke * (1, -1) / SPAN + 0.5) * fine]
        pen.line(points, 255, round(width))
        for point in points:
            pen.circle(point, width / 2, 255)
    return np.asarray(np.asarray(image.reduce(3)) / 255)


def to_image(picture: Array) -> Image.Image:
    """Undo the premultiplying, and spread the edge colours outwards so scaling leaves no fringe."""
    opacity = picture[..., 3:]
    nearest = ndimage.distance_transform_edt(
        opacity[..., 0] < 0.01, return_distances=False, return_indices=True
    )
    colour = (picture[..., :3] / opacity.clip(0.01))[tuple(np.asarray(nearest))]
    return Image.fromarray((np.dstack([colour, opacity]).clip(0, 1) * 255).round().astype(np.uint8))


def shrunk(image: Image.Image) -> Image.Image:
    """Band by band, which keeps the colours that were spread under the transparent edge."""
    size = (image.width * SMALL_SIZE // STILL_SIZE, image.height * SMALL_SIZE // STILL_SIZE)
    return Image.merge("RGBA", [b.resize(size, Image.Resampling.BICUBIC) for b in image.split()])


def save(image: Image.Image, stem: str) -> None:
    image.save(FOLDER / f"{stem}.webp", quality=90, exact=True)


def render(name: str, clip: Clip) -> list[list[float]]:
    """Save the clip's cropped frames. Gives where each lies in the square, in shares of a side."""
    places = []
    for number, pose in enumerate(clip.poses, 1):
        size = STILL_SIZE if number == len(clip.poses) else MOVING_SIZE
        picture = paint(flesh(pose), clip.finish, size)
        if strokes := motion_marks(name, clip.poses[-1]):
            strength = 0.9 * ramp(number / len(clip.poses), 0.67, 1)
            cover = (strength * coverage(strokes, size))[..., None]
            picture += cover * (np.array([0.93, 0.95, 1.0, 1.0]) - picture)
        image = to_image(picture)
        left, top, right, bottom = image.getbbox() or (0, 0, size, size)
        box = (max(left - 3, 0), max(top - 3, 0), min(right + 3, size), min(bottom + 3, size))
        save(image.crop(box), f"{name}-{number:02}")
        if size == STILL_SIZE:  # pages that show many small stills must load them in one frame
            save(shrunk(image.crop(box)), f"{name}-small")
        places.append([round(edge / size, 4) for edge in box])
    return places


def main(names: list[str]) -> None:
    FOLDER.mkdir(exist_ok=True)
    index = FOLDER / "index.json"
    places = json.loads(index.read_text(encoding="utf-8")) if names else {}
    for name, clip in clips():
        if name in names or not names:
            print(name, flush=True)
            places[name] = render(name, clip)
    lines = ",\n".join(f'"{name}": {json.dumps(boxes)}' for name, boxes in places.items())
    index.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
