"""A profile: what each gesture does, and what unlocks it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from game.control.actions import Action, read_action
from game.control.lock import LockRule
from game.control.pointer import PointerRule
from game.toml_files import Shelf
from game.toml_tables import Table
from recognizer.errors import suggest
from recognizer.gestures import BUILT_IN, SAME_SHAPE, caption, spelled_as_in
from recognizer.models.base import Model

SHELF = Shelf("control", "profile")
LONGEST_SEQUENCE = 4
_TYPING_SLIP = 0.75


@dataclass(frozen=True)
class Profile:
    name: str
    about: str
    lock: LockRule
    pointer: PointerRule
    actions: Mapping[str, Action]
    table: Table
    """As it was written, for editing it and for naming an entry."""
    missing: tuple[str, ...] = ()
    """Gestures in `actions` that the model in use can't recognize."""

    @property
    def usable(self) -> dict[str, Action]:
        return {g: action for g, action in self.actions.items() if g not in self.missing}

    @property
    def gestures(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.lock.sequence, *self.usable]))

    @property
    def missing_notice(self) -> str:
        lost = ", ".join(f"{caption(g)} ({self.actions[g].title})" for g in self.missing)
        return lost and f"Not learned yet, so left out: {lost}. Calibrate to add what is missing."


def load_profile(name_or_path: str) -> Profile:
    return read_profile(SHELF.find(name_or_path).stem, SHELF.read(name_or_path))


def read_profile(name: str, table: Table) -> Profile:
    for key in table.values:
        if key in BUILT_IN:
            raise table.mistake(key, "Put it below a line that says [gestures].")
    table.allow_only("about", "unlock", "unlock_within", "relock_after", "gestures", "pointer")
    pointer = table.table("pointer")
    pointer.allow_only("speed", "invert")
    return Profile(
        name,
        " ".join(table.text("about", "").split()),
        _lock_rule(table),
        PointerRule(pointer.number("speed", 1, low=0.1, high=10), pointer.flag("invert", False)),
        _actions(table.table("gestures")),
        table,
    )


def _lock_rule(table: Table) -> LockRule:
    usual = LockRule()
    sequence = [table.gesture("unlock", name) for name in table.texts("unlock", usual.sequence)]
    if len(sequence) > LONGEST_SEQUENCE:
        raise table.mistake("unlock", f"Keep it to {LONGEST_SEQUENCE} gestures.")
    return LockRule(
        tuple(sequence),
        table.number("unlock_within", usual.within, low=0.3, high=30),
        table.number("relock_after", usual.relock_after, low=1, high=3600),
    )


def _actions(table: Table) -> dict[str, Action]:
    actions: dict[str, Action] = {}
    for name in table.values:
        if name in ("unlock", "unlock_within", "relock_after", "about"):
            raise table.mistake(name, "Move that line above [gestures].")
        gesture = table.gesture(name, name)
        if earlier := spelled_as_in(gesture, actions):
            raise table.mistake(name, f"It is another name for {earlier}. Take one of them out.")
        actions[gesture] = read_action(table, name)
    if not actions:
        raise table.mistake("", 'No gesture does anything. Add [gestures], then fist = "space".')
    return actions


def fitted(profile: Profile, model: Model) -> Profile:
    """The profile in the model's own spellings, with what the model lacks marked as missing."""
    known = model.known_gestures

    def learned(gesture: str, entry: str) -> str | None:
        if own := spelled_as_in(gesture, known):
            return own
        twin = SAME_SHAPE.get(gesture)
        if twin in known and twin not in (*profile.actions, *profile.lock.sequence):
            return gesture
        words = [*known, *(word for word in BUILT_IN if word != "rest")]
        if gesture not in BUILT_IN and get_close_matches(gesture, words, 1, _TYPING_SLIP):
            problem = f'There is no gesture called "{gesture}". {suggest(gesture, words)}'
            raise profile.table.mistake(entry, problem)
        return None

    def unlearned(entry: str, gestures: Sequence[str]) -> Exception:
        return profile.table.mistake(
            entry,
            f"The {model.name} model has not learned {', '.join(gestures)}. "
            f"Calibrate, or edit the profile to use what it knows: {', '.join(known)}.",
        )

    # Leaving a step out would make a weaker lock than the one that was asked for.
    sequence = [learned(gesture, "unlock") for gesture in profile.lock.sequence]
    if lacking := [g for g, own in zip(profile.lock.sequence, sequence, strict=True) if not own]:
        raise unlearned("unlock", list(dict.fromkeys(lacking)))
    names = {gesture: learned(gesture, f"gestures.{gesture}") for gesture in profile.actions}
    if not any(names.values()):
        raise unlearned("gestures", list(names))
    return replace(
        profile,
        lock=replace(profile.lock, sequence=tuple(filter(None, sequence))),
        actions={names[gesture] or gesture: a for gesture, a in profile.actions.items()},
        missing=tuple(gesture for gesture, own in names.items() if not own),
    )


def gestures_to_hear(profile: Profile, model: Model) -> tuple[str, ...]:
    """The player's other gestures too: left out, each might pass for one that sends a key."""
    taken = {*profile.gestures, *(SAME_SHAPE.get(gesture) for gesture in profile.gestures)}
    return (*profile.gestures, *(g for g in model.gestures if g not in taken))
