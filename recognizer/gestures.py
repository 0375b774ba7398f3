"""The gesture vocabulary."""

import re
from collections.abc import Iterable

from recognizer.names import clean_name

REST = "rest"
FIVE = ("fist", "open", "wave_in", "wave_out", "double_tap")
THROWS = ("rock", "paper", "scissors")
BUILT_IN = (*FIVE, *THROWS, REST)

SAME_SHAPE = {"rock": "fist", "fist": "rock", "paper": "open", "open": "paper"}

_OTHER_SPELLINGS = {
    "fist": "handclose handclosed closehand closedhand close closedfist makefist powergrip",
    "open": "handopen openhand fingersspread fingerspread spreadfingers spread",
    "wave_in": "flexion wristflexion",
    "wave_out": "extension wristextension",
    "double_tap": "pinch thumbtopinky",
    "scissors": "scissor",
    REST: "nogesture nomotion nomovement none neutral relax relaxed idle zrest",
}


def _squashed(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()


_BY_SPELLING = {
    spelling: gesture
    for gesture in BUILT_IN
    for spelling in (_squashed(gesture), *_OTHER_SPELLINGS.get(gesture, "").split())
}


def canonical(name: str) -> str:
    """Our name for a built-in gesture however it is spelled. A player's own name is kept."""
    name = clean_name(name, of="gesture")
    return _BY_SPELLING.get(_squashed(name), name)


def spelled_as_in(name: str, known: Iterable[str]) -> str | None:
    """The known gesture that a name means, ignoring case, spaces, hyphens and underscores."""
    wanted = _squashed(canonical(name))
    return next((gesture for gesture in known if _squashed(gesture) == wanted), None)


def caption(gesture: str) -> str:
    """The name as a screen or report shows it."""
    words = gesture.replace("_", " ")
    return words[:1].upper() + words[1:]


def in_order(gestures: Iterable[str]) -> tuple[str, ...]:
    """Each gesture once, without rest: the built-in ones first, then the others by name."""
    present = set(gestures) - {REST}
    built_in = [gesture for gesture in BUILT_IN if gesture in present]
    return (*built_in, *sorted(present.difference(built_in)))
