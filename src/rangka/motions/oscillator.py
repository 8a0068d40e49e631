"""The linear oscillator, solved exactly for ground acceleration that is straight between its samples."""

from __future__ import annotations

import math

import numpy as np

POINTS_PER_CYCLE = 20
"""A peak is looked for at least this often in a cycle, so it is missed by 1.2 % at most."""
_MOST_SUBSTEPS = 20
"""An oscillator far quicker than the record's step follows the ground, whose peaks are at the samples."""


def displacement_history(acceleration: np.ndarray, dt: float, period: float, damping: float) -> np.ndarray:
    """Displacement relative to the ground at each sample, from rest. `damping` is below 1."""
    from scipy.linalg.blas import dtbsv

    omega = 2 * math.pi / period
    damped = omega * math.sqrt(1 - damping**2)
    # With z' = root z - a, the displacement is Im(z) / damped, and one step of z has a closed form.
    root = complex(-damping * omega, damped)
    growth = complex(np.expm1(root * dt))
    from_end = (growth - root * dt) / (root**2 * dt)
    from_start = growth / root - from_end
    mirror = (growth + 1).conjugate()
    numerator = -np.imag([from_end, from_start - from_end * mirror, -from_start * mirror]) / damped
    denominator = [1.0, -2 * mirror.real, abs(mirror) ** 2]
    at_rest = acceleration[0] * np.imag([from_end, -from_end * mirror]) / damped
    count = len(acceleration)
    driving = np.convolve(acceleration, numerator)[:count]
    driving[:2] += at_rest[:count]
    # The recurrence is a triangular band of equations. `scipy.signal` would solve it too, but is slow to import.
    return dtbsv(2, np.tile(denominator, (count, 1)).T, driving, lower=1, diag=1, overwrite_x=1)


def substeps(dt: float, period: float) -> int:
    return min(_MOST_SUBSTEPS, max(1, math.ceil(POINTS_PER_CYCLE * dt / period - 1e-9)))


def subdivided(values: np.ndarray, parts: int) -> np.ndarray:
    if parts == 1:
        return values
    between = values[:-1, None] + np.diff(values)[:, None] * (np.arange(parts) / parts)
    return np.append(between.ravel(), values[-1])


def pseudo_acceleration_history(acceleration: np.ndarray, dt: float, period: float, damping: float) -> np.ndarray:
    """ω² times the displacement, at `substeps` points a sample, and on through the first free swing."""
    if period == 0:
        return -acceleration
    parts = substeps(dt, period)
    padded = np.concatenate([acceleration, np.zeros(math.ceil(period / dt / 2) + 1)])
    return (2 * math.pi / period) ** 2 * displacement_history(subdivided(padded, parts), dt / parts, period, damping)


def response_spectrum(acceleration: np.ndarray, dt: float, periods: np.ndarray, damping: float) -> np.ndarray:
    """Peak pseudo-acceleration at each period, in the unit of `acceleration`."""
    return np.array([np.abs(pseudo_acceleration_history(acceleration, dt, t, damping)).max() for t in periods])


def rotd100_spectrum(
    first: np.ndarray, second: np.ndarray, dt: float, periods: np.ndarray, damping: float
) -> np.ndarray:
    """The largest pseudo-acceleration in any horizontal direction: the peak of the orbit's radius."""
    return np.array(
        [np.hypot(*(pseudo_acceleration_history(a, dt, t, damping) for a in (first, second))).max() for t in periods]
    )
