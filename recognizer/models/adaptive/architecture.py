"""The network's sizes, which its PyTorch and NumPy forms share."""

from recognizer.gestures import FIVE, SAME_SHAPE

GENERAL = (*FIVE, "scissors")
"""The gestures that the network has prototypes of, and so recognizes with no trials."""

PHASE_EDGES = (0.2, 0.35, 0.6)
"""Seconds after the onset. A gesture has a prototype for each phase, and the last is the hold."""
PHASES = len(PHASE_EDGES) + 1

# An embedding is a table of heads, each of 8 numbers, and distance is measured head by head.
CHANNEL_HEADS = 12
"""Heads with a number for each channel, from weights that all channels share."""
CONTEXT_HEADS = 6
"""Heads from the temporal convolutions, which see every channel."""
HEADS = CHANNEL_HEADS + CONTEXT_HEADS
LEAST_DISTANCE = 0.01

CHANNEL_WIDTH = 32
ENCODER_WIDTH = 96
MATCHER_WIDTH = 32
DILATIONS = (1, 2, 4, 8, 16)
"""In frames, for the encoder and again for the matcher. Their sum is all that either remembers."""


def shape_of(gesture: str) -> str:
    """The name under which a gesture is learned: rock teaches fist, and paper teaches open."""
    return SAME_SHAPE[gesture] if gesture in SAME_SHAPE and gesture not in FIVE else gesture
