"""The names of keys, and chords such as `ctrl+z`."""

import re
import unicodedata

from recognizer.errors import MyoplayError, suggest

Chord = tuple[str, ...]
"""Keys in the order that they go down. Each is one character or a name from `NAMED`."""

MODIFIERS = ("ctrl", "alt", "shift", "cmd")
MEDIA = ("play_pause", "next_track", "previous_track", "volume_up", "volume_down", "mute")
NAMED = (
    *("left", "right", "up", "down", "page_up", "page_down", "home", "end"),
    *("space", "enter", "esc", "tab", "backspace", "delete", "insert", "menu", "print_screen"),
    *MEDIA,
    *MODIFIERS,
    *(f"f{number}" for number in range(1, 21)),
)

_OTHER_SPELLINGS = {
    "ctrl": "control",
    "alt": "option opt",
    "cmd": "command win windows super meta",
    "enter": "return",
    "esc": "escape",
    "delete": "del",
    "space": "spacebar",
    "page_up": "pgup",
    "page_down": "pgdn pgdown",
    "play_pause": "play mediaplaypause",
    "next_track": "medianext",
    "previous_track": "prevtrack mediaprevious",
    "volume_up": "mediavolumeup",
    "volume_down": "mediavolumedown",
    "mute": "volumemute mediavolumemute",
    "+": "plus",
    "-": "minus",
    ".": "period",
    ",": "comma",
    **{arrow: f"{arrow}arrow arrow{arrow}" for arrow in ("left", "right", "up", "down")},
}
_BY_SPELLING = {name.replace("_", ""): name for name in NAMED} | {
    spelling: name for name, others in _OTHER_SPELLINGS.items() for spelling in others.split()
}


def parse_chord(text: str) -> Chord:
    """Read one key with any modifiers before it. A capital letter on its own means shift."""
    text = "space" if text == " " else unicodedata.normalize("NFC", text.strip())
    if len(text) == 1 and text.isupper():
        text = f"shift+{text}"
    # A plus sign at the very end is the key itself.
    words = [word.strip() for word in re.split(r"\+(?!$)", text)]
    if not all(words):
        raise MyoplayError('A key is missing. Write one like "right", or a chord like "ctrl+z".')
    keys = [_key(word) for word in words]
    for word, key in zip(words[:-1], keys, strict=False):
        if key not in MODIFIERS:
            raise MyoplayError(
                f'Only a modifier can come before a "+", and "{word}" is not one. '
                f"{suggest(word, MODIFIERS)}"
            )
    return tuple(dict.fromkeys(keys))


def _key(word: str) -> str:
    if len(word) == 1 and word.isprintable():
        return word.lower()[0]
    plain = unicodedata.normalize("NFKC", word).casefold()  # an input method types wide letters
    if key := _BY_SPELLING.get(re.sub(r"[\s_-]", "", plain)):
        return key
    if chord := re.fullmatch(rf"({'|'.join(MODIFIERS)})[ -](\S+)", word, re.IGNORECASE):
        fix = f'Did you mean "{chord[1]}+{chord[2]}"?'
    else:
        fix = suggest(word, NAMED)
    raise MyoplayError(f'There is no key called "{word}". {fix}')


def chord_caption(chord: Chord) -> str:
    """The chord as a screen shows it, such as `Ctrl + Page down`."""
    words = (key.replace("play_", "play/").replace("_", " ").strip() or key for key in chord)
    return " + ".join(word.capitalize() for word in words)
