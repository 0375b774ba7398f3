import numpy as np
import pygame
import pytest
from scipy.io import wavfile

from assets import make_sounds
from game.ui.sound import Sounds, sound_files


@pytest.fixture(autouse=True)
def _fresh_mixer():
    pygame.mixer.quit()
    yield
    pygame.mixer.quit()


def test_mute_stops_what_is_playing_and_what_follows():
    sounds = Sounds()
    sounds.play("game_over")
    assert pygame.mixer.get_busy()
    sounds.muted = True
    sounds.play("fanfare")
    assert not pygame.mixer.get_busy()


def test_with_no_sound_device_it_is_silent_but_still_refuses_a_wrong_name(monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "no such driver")
    sounds = Sounds()
    sounds.play("select")
    assert not sounds.available
    with pytest.raises(KeyError):
        sounds.play("selct")


def test_losing_the_device_is_no_failure():
    sounds = Sounds()
    sounds.play("tick")
    pygame.mixer.quit()
    sounds.play("tick")
    sounds.muted = True
    assert not sounds.available


def test_the_shipped_sounds_are_the_scripts_and_neither_click_nor_clip():
    made = make_sounds.sounds()
    assert made.keys() == sound_files().keys()
    for name, (level, wave) in made.items():
        shipped = wavfile.read(sound_files()[name])[1] / 32767
        assert np.allclose(shipped, wave * level / np.abs(wave).max(), atol=1e-3), name
        assert max(abs(shipped[0]), abs(shipped[-1])) < 0.005, name
        assert np.abs(shipped).max() < 0.6, name
