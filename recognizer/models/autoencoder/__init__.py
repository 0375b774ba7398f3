"""A sparse autoencoder under a ReLU classifier, after Chung and Benalcázar (2019)."""

from recognizer.models.autoencoder.model import Autoencoder

__all__ = ["Autoencoder"]
