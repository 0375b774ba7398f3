"""A trained model as bytes, and back."""

import io

import numpy as np

from recognizer.errors import MyoplayError
from recognizer.models import create_model
from recognizer.models.arrays import unpacked
from recognizer.models.base import Model


def model_to_bytes(model: Model) -> bytes:
    archive = io.BytesIO()
    np.savez(
        archive, allow_pickle=False, spec=model.spec, fingerprint=model.fingerprint, **model.state()
    )
    return archive.getvalue()


def model_from_bytes(saved: bytes) -> Model:
    with unpacked(saved, "That saved model is damaged. Train it again.") as state:
        model = create_model(str(state["spec"]))
        if str(state["fingerprint"]) != model.fingerprint:
            raise MyoplayError("That model was saved by another version. Train it again.")
        return model.restore(state)
