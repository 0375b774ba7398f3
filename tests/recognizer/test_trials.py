from datetime import datetime

from recognizer import Trial, create_model


def test_a_trial_outlasts_the_buffer_that_it_was_made_from(arm):
    buffer = arm.hold("fist", 1).samples()
    trial = Trial("fist", buffer)
    buffer[:] = 0
    assert trial.samples.any()


def test_times_with_and_without_a_zone_can_be_mixed(arm):
    local = Trial("open", arm.trial("open").samples, recorded_at=datetime(2026, 1, 1))
    assert create_model().fit([arm.trial("fist"), local]).gestures == ("fist", "open")
