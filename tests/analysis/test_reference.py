"""The reference model's waves and roll, against analytic answers."""

import numpy as np
import pytest

from vva_analysis.reference import RollModel, Seaway, integrate_roll
from vva_analysis.reference.waves import wave_components

LINEAR = RollModel(natural_period_s=14, damping_ratio=0.05, quadratic_damping=0, vanishing_angle_deg=1e6)
FREQUENCY = 2 * np.pi / 14


@pytest.mark.parametrize(("speed_kn", "heading_deg"), [(0, 90), (15, 180), (15, 30)])
def test_the_sea_has_the_height_asked_for(speed_kn, heading_deg):
    seaway = Seaway(wave_height_m=6, modal_period_s=12, speed_kn=speed_kn, heading_deg=heading_deg)
    waves, rng = wave_components(seaway, samples=8000, dt_s=0.25), np.random.default_rng(1)
    elevation = np.ones(len(waves.encounter))
    assert 4 * waves.response(waves.amplitudes(runs=200, rng=rng), elevation).std() == pytest.approx(6, rel=0.02)
    assert 4 * waves.lone_response(elevation, runs=200, rng=rng).std() == pytest.approx(6, rel=0.02)


def test_a_head_sea_is_met_at_the_doppler_frequency():
    seaway = Seaway(wave_height_m=6, modal_period_s=12, speed_kn=10 / 0.514444, heading_deg=180)
    waves = wave_components(seaway, samples=8000, dt_s=0.25)
    frequency = np.sqrt(waves.wave_number * 9.80665)
    assert waves.encounter == pytest.approx(frequency + frequency**2 * 10 / 9.80665, rel=1e-5)


def test_free_roll_follows_the_analytic_decay():
    roll = integrate_roll(LINEAR, np.zeros((1, 801)), dt_s=0.25, initial_roll=0.1)[0][0]
    time, damped = 0.25 * np.arange(400), FREQUENCY * np.sqrt(1 - 0.05**2)
    oscillation = np.cos(damped * time) + 0.05 * FREQUENCY / damped * np.sin(damped * time)
    assert roll == pytest.approx(0.1 * np.exp(-0.05 * FREQUENCY * time) * oscillation, abs=1e-5)


def test_forced_roll_follows_the_transfer_function_in_every_run():
    tuning = np.array([0.7, 1.0, 1.4])
    slope = 0.01 * np.sin(np.outer(tuning * FREQUENCY, 0.05 * np.arange(16_001)))
    roll = integrate_roll(LINEAR, slope, dt_s=0.1)[0]
    assert roll[:, -1000:].max(axis=1) == pytest.approx(0.01 / np.hypot(1 - tuning**2, 0.1 * tuning), rel=1e-3)


def test_a_heeling_moment_finds_the_root_of_the_gz_curve_or_capsizes_the_ship():
    model = RollModel(natural_period_s=14, damping_ratio=0.8, quadratic_damping=0.5, vanishing_angle_deg=np.degrees(1))
    roll = integrate_roll(model, np.outer([0.3 - 0.3**3, 0.5], np.ones(2001)), dt_s=0.25)[0]
    assert roll[0, -1] == pytest.approx(0.3)
    assert np.isnan(roll[1, -1])
