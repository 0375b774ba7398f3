"""Nearest neighbours under dynamic time warping, after Benalcázar et al. (2017)."""

from recognizer.models.knn_dtw.model import KnnDtw, KnnDtwWhole

__all__ = ["KnnDtw", "KnnDtwWhole"]
