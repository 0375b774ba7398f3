"""The text and caret of a one-line field."""

import unicodedata

import pygame

_WORD_KEYS = pygame.KMOD_CTRL | pygame.KMOD_ALT | pygame.KMOD_META


class TextField:
    """Keep one on the scene, and draw it with `Ui.text_field`."""

    def __init__(self, text: str = "", placeholder: str = "", max_length: int = 40) -> None:
        self.text = text
        self.placeholder = placeholder
        self.max_length = max_length
        self.caret = len(text)
        self.composing = ""  # what an input method has not yet committed

    def handle(self, event: pygame.event.Event) -> bool:
        """Whether the event was typing."""
        self.caret = min(self.caret, len(self.text))
        if event.type == pygame.TEXTINPUT:
            self._insert(event.text)
        elif event.type == pygame.TEXTEDITING:
            self.composing = event.text
        elif event.type == pygame.KEYDOWN:
            return self._key(event.key, by_word=bool(event.mod & _WORD_KEYS))
        else:
            return False
        return True

    def _insert(self, typed: str) -> None:
        typed = "".join(c for c in typed if unicodedata.category(c) not in ("Cc", "Cs"))
        tail = self.text[self.caret :]
        # Composed, so that an accent typed after its letter is one character with it.
        head = unicodedata.normalize("NFC", self.text[: self.caret] + typed)
        head = head[: max(self.caret, self.max_length - len(tail))]
        self.text, self.caret, self.composing = head + tail, len(head), ""

    def _key(self, key: int, *, by_word: bool) -> bool:
        head, tail = self.text[: self.caret], self.text[self.caret :]
        before = head.rstrip().rfind(" ") + 1 if by_word else max(0, self.caret - 1)
        if key == pygame.K_BACKSPACE:
            self.text, self.caret = head[:before] + tail, before
        elif key == pygame.K_DELETE:
            self.text = head + tail[1:]
        elif key == pygame.K_LEFT:
            self.caret = before
        elif key == pygame.K_RIGHT:
            self.caret = min(len(self.text), self.caret + 1)
        elif key in (pygame.K_HOME, pygame.K_END):
            self.caret = 0 if key == pygame.K_HOME else len(self.text)
        else:
            # Keys that type a character arrive again as text, and must do nothing else.
            return pygame.K_SPACE <= key < pygame.K_CAPSLOCK
        return True
