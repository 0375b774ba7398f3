"""Trained models as NumPy archives, which hold arrays and never code."""

import io
import zipfile
import zlib

import numpy as np

from recognizer.errors import MyoplayError
from recognizer.models import create_model
from recognizer.models.base import Model


def model_to_bytes(model: Model) -> bytes:
    archive = io.BytesIO()
    np.savez(
        archive, allow_pickle=False, spec=model.spec, fingerprint=model.fingerprint, **model.state()
    )
    return archive.getvalue()


def model_from_bytes(saved: bytes) -> Model:
    try:
        with np.load(io.BytesIO(saved), allow_pickle=False) as archive:
            state = dict(archive)
        model = create_model(str(state["spec"]))
        if str(state["fingerprint"]) != model.fingerprint:
            raise MyoplayError("That model was saved by another version. Train it again.")
        return model.restore(state)
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        KeyError,
        TypeError,
        ValueError,
        RuntimeError,
    ) as error:
        raise MyoplayError("That saved model is damaged. Train it again.") from error
