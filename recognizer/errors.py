"""Problems that a user can put right."""

from collections.abc import Iterable
from difflib import get_close_matches


class MyoplayError(Exception):
    """Its message names the cause and the fix, and is fit to show as it stands."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a mistyped word, or else lists them all."""
    by_folded = {choice.casefold(): choice for choice in choices}
    if nearest := get_close_matches(word.casefold(), by_folded, n=1):
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    return f"Choose from: {', '.join(by_folded.values())}."


def reason(error: OSError) -> str:
    """The system's words for a failed file operation, to go inside a sentence."""
    words = error.strerror or str(error)
    return words[:1].lower() + words[1:]
