"""Names that users choose, for themselves and for their gestures."""

import unicodedata

from recognizer.errors import MyoplayError

LONGEST_NAME = 60


def clean_name(name: str, of: str) -> str:
    """One spelling for text that looks the same: macOS, for one, splits é into two characters."""
    name = unicodedata.normalize("NFC", " ".join(name.split()))
    if not name:
        raise MyoplayError(f"A {of} needs a name. Type at least one character.")
    if len(name) > LONGEST_NAME:
        raise MyoplayError(f"That {of} name is too long. Keep it to {LONGEST_NAME} characters.")
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in name):
        raise MyoplayError(
            f"The {of} name {name!r} holds a character that can't be shown. Leave it out."
        )
    return name
