"""Reads NumPy files and bare 16-bit samples, and names the binary files that we don't read."""

import io
import tokenize
from typing import Any

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured
from numpy.typing import NDArray

from recognizer.formats.table import Table, UnreadableError
from recognizer.samples import CHANNELS

NUMPY_MARK = b"\x93NUMPY"

_UNPACK = "Unpack it, and give the recording inside."
_SAVE_AS_CSV = "Save the samples as CSV."
_FOREIGN = {
    b"PK\x03\x04": f"is a zip archive or a workbook. {_UNPACK} From a spreadsheet, save as CSV.",
    b"\x1f\x8b\x08": f"is compressed with gzip. {_UNPACK}",
    b"BZh9": f"is compressed with bzip2. {_UNPACK}",
    b"\xfd7zXZ": f"is compressed with xz. {_UNPACK}",
    b"\xd0\xcf\x11\xe0": f"is an Excel workbook. {_SAVE_AS_CSV}",
    b"MATLAB": f"is a MATLAB file. {_SAVE_AS_CSV}",
    b"\x89HDF": f"is an HDF5 file. {_SAVE_AS_CSV}",
    b"\x80\x04\x95": f"is a Python pickle, which could run code if opened. {_SAVE_AS_CSV}",
    b"\x80\x05\x95": f"is a Python pickle, which could run code if opened. {_SAVE_AS_CSV}",
}
# pyomyo's envelopes reach about 2000. Anything past this is not 16-bit EMG at all.
_LARGEST_PLAUSIBLE = 4096


def refuse_foreign(content: bytes) -> None:
    for mark, why in _FOREIGN.items():
        if content.startswith(mark):
            raise UnreadableError(why)


def read_npy(content: bytes) -> Table:
    try:
        array: NDArray[Any] = np.lib.format.read_array(io.BytesIO(content), allow_pickle=False)
        names = array.dtype.names or ()
        array = structured_to_unstructured(array) if names else np.squeeze(array)
    except (ValueError, TypeError, MemoryError, OverflowError, SyntaxError, tokenize.TokenError):
        raise UnreadableError(
            "is a NumPy file that is damaged or holds Python objects. "
            "Save it again as a plain array of numbers."
        ) from None
    if array.ndim == 2 and len(array) == CHANNELS < array.shape[1] and not names:
        array = array.T
    if array.ndim != 2 or array.dtype.kind not in "iuf" or array.shape[1] > max(len(array), 200):
        raise UnreadableError(
            f"holds {array.dtype} values of shape {array.shape}. "
            f"Save an array of numbers of shape (samples, {CHANNELS})."
        )
    return Table.of_array(array, names if len(names) == array.shape[1] else ())


def read_int16(content: bytes) -> Table:
    """Eight little-endian values a sample, as in the Laval set and pyomyo's training files."""
    rows, spare = divmod(len(content), 2 * CHANNELS)
    array = np.frombuffer(content, "<i2", rows * CHANNELS).reshape(rows, CHANNELS)
    if not array.any() or array.min() < -128 or array.max() > _LARGEST_PLAUSIBLE:
        raise UnreadableError(
            f"is neither text, a NumPy file nor 16-bit Myo samples. {_SAVE_AS_CSV}"
        )
    table = Table.of_array(array)
    table.broken_lines = [rows + 1] if spare else []
    return table
