"""Telling how a text file was saved."""

import codecs
import re
from itertools import islice

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UNMARKED = ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_SAMPLE_BYTES = 4096

WINDOWS_WESTERN = "cp1252"
"""Nothing in a file tells the legacy code pages apart, so this one is a guess."""


def text_encoding(content: bytes) -> str | None:
    """The encoding of a file that is UTF-8 or mostly ASCII, or None if it is not text."""
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)]
    for encoding in (*marked[:1], *_UNMARKED):
        # A crash can leave a run of zero bytes where the last block should be.
        head = content[:_SAMPLE_BYTES].decode(encoding, "replace").rstrip("\0")
        if len(_CONTROL.findall(head)) > len(head) // 200:
            continue
        # Almost any bytes make UTF-16, but few make UTF-8.
        flawless = encoding.startswith("utf-8") and head and "\ufffd" not in head[:-1]
        if flawless or 2 * sum(map(str.isascii, head)) > len(head):
            return WINDOWS_WESTERN if encoding == "utf-8" and not _is_utf8(content) else encoding
    return None


def _is_utf8(content: bytes) -> bool:
    """Most of it: a byte may have strayed in, or a logger been cut off inside a character."""
    if content.isascii():
        return True
    runs = islice(_NOT_ASCII.finditer(content), _SAMPLE_BYTES)
    text = "".join(run[0].decode("utf-8", "replace") for run in runs)
    return 2 * text.count("\ufffd") < len(text)
