"""The screens of Dawn Run."""

from game.scenes.arcade.title import ArcadeScene

__all__ = ["ArcadeScene"]
