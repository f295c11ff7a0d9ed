"""Failure chances of single units and of cold-standby groups."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import count
from math import expm1, inf, log1p

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.decimals import complement
from rapcore.model import ExponentialLife, FixedLife, GammaLife, Life, Switch, WeibullLife, bounds
from rapcore.model.base import given

TimedLife = ExponentialLife | GammaLife | WeibullLife
Curve = Callable[[Floats], Floats]
SMALLEST = 1e-300  # a failure that can happen is never reported as less than this


def unit_chances(life: Life, time: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """((worst, best) failure chance, (worst, best) survival chance) of one unit up to `time`."""
    if isinstance(life, FixedLife):
        low, high = bounds(life.reliability or 0.0)
        return (complement(low), complement(high)), (low, high)
    with np.errstate(over="ignore"):
        if isinstance(life, GammaLife):
            from scipy.special import gammainc, gammaincc

            arguments = given(life.shape), given(life.rate) * time
            failure, survival = float(gammainc(*arguments)), float(gammaincc(*arguments))
        else:
            hazard = (
                given(life.rate) * time
                if isinstance(life, ExponentialLife)
                else np.float64(time / given(life.scale)) ** given(life.shape)
            )
            failure, survival = float(-np.expm1(-hazard)), float(np.exp(-hazard))
    if time > 0 and (isinstance(life, WeibullLife) or life.rate):
        failure = max(failure, SMALLEST)
    return (failure, failure), (survival, survival)


def _quadrature(shape: float) -> tuple[Floats, Floats, Floats]:
    """Tanh-sinh nodes x and 1 − x on (0, 1), with weights. They cope with densities that are infinite at 0."""
    step = 1 / (24 * max(shape, 1.0))
    reach = np.arcsinh(14 / min(shape, 1.0))
    grid = np.arange(-reach, reach, step)
    growth = np.exp(np.pi * np.sinh(grid))
    near, far = growth / (1 + growth), 1 / (1 + growth)
    return near, far, step * np.pi * np.cosh(grid) * near * far


class _GammaRenewals:
    """Successive failure times with time in missions: a sum of gamma lives is a gamma life."""

    def __init__(self, rate: float, shape: float) -> None:
        self.rate, self.shape = rate, shape
        self.sharpness = shape if shape < 1 else min(np.sqrt(max(shape, rate / 4)), 50.0)

    def survival_and_density(self, times: Floats) -> tuple[Floats, Floats]:
        from scipy.special import gammaincc, gammaln

        scaled = self.rate * times
        density = np.exp(self.shape * np.log(scaled) - scaled - gammaln(self.shape)) / times
        return gammaincc(self.shape, scaled), density

    def distributions(self) -> Iterator[Curve]:
        from scipy.special import gammainc

        def distribution(failures: int) -> Curve:
            return lambda times: gammainc(failures * self.shape, self.rate * times)

        return map(distribution, count(1))


class _WeibullRenewals:
    """The same for Weibull lives, by repeated numerical convolution."""

    def __init__(self, scale: float, shape: float) -> None:
        self.scale, self.shape, self.sharpness = scale, shape, shape

    def hazard(self, times: Floats) -> Floats:
        return np.clip((times / self.scale) ** self.shape, SMALLEST, 1 / SMALLEST)

    def survival_and_density(self, times: Floats) -> tuple[Floats, Floats]:
        hazard = self.hazard(times)
        survival = np.exp(-hazard)
        return survival, np.where(hazard > SMALLEST, self.shape * (hazard * survival) / times, 0.0)

    def distributions(self) -> Iterator[Curve]:
        """F_j+1(u) = ∫ F_j(u − s) f(s) ds, with each F_j kept as a spline of log(F_j / F_1^j) over log(1 + hazard).

        That ratio is smooth and bounded, so F_j keeps its relative accuracy however small it gets.
        """
        from scipy.interpolate import PPoly, make_interp_spline

        def place_and_log_first(times: Floats) -> tuple[Floats, Floats]:
            hazard = self.hazard(times)
            return np.log1p(hazard), np.log(-np.expm1(-hazard))

        def distribution(ratio: Curve, failures: int) -> Curve:
            def at(times: Floats) -> Floats:
                place, log_first = place_and_log_first(times)
                return np.exp(np.minimum(ratio(place) + failures * log_first, 0.0))

            return at

        end = float(np.log1p(self.hazard(np.ones(1)))[0])
        knots = end * np.linspace(1e-6, 1, min(24 + int(30 * end), 600))
        times = (self.scale * np.expm1(knots) ** (1 / self.shape))[:, None]
        near, far, weights = _quadrature(self.shape)
        log_hazard = self.shape * (np.log(times / self.scale) + np.log(near))
        log_weights = np.log(weights * self.shape / near) + log_hazard - np.exp(np.minimum(log_hazard, 690))
        places, log_firsts = place_and_log_first(times * far)
        ratio: Curve = np.zeros_like
        for failures in count(1):
            yield distribution(ratio, failures)
            terms = np.minimum(ratio(places) + failures * log_firsts, 0.0) + log_weights
            largest = terms.max(axis=1)
            logs = largest + np.log(np.exp(np.maximum(terms - largest[:, None], -100.0)).sum(axis=1))
            spline = make_interp_spline(knots, logs - (failures + 1) * np.log(-np.expm1(-np.expm1(knots))), k=7)
            ratio = PPoly.from_spline(spline)  # several times quicker to evaluate


@lru_cache(maxsize=4096)
def standby_failures(life: TimedLife, required: int, switch: Switch, time: float, spares: int) -> tuple[float, ...]:
    """Failure chance of a cold-standby group with 0, 1, … spares. It ends early where more spares change nothing.

    The group fails if it runs out of spares, or if it needs j of them and the switch lets it down.
    """
    if isinstance(life, WeibullLife):
        renewals: _GammaRenewals | _WeibullRenewals = _WeibullRenewals(given(life.scale) / time, given(life.shape))
    elif given(life.rate) * time == 0:
        return (0.0,)
    else:
        shape = given(life.shape) if isinstance(life, GammaLife) else 1.0
        renewals = _GammaRenewals(given(life.rate) * required * time, shape)
    unreliability, end = complement(given(switch.reliability)), np.ones(1)
    decay = -log1p(-unreliability) if unreliability < 1 else inf
    with np.errstate(over="ignore", under="ignore", divide="ignore"):
        watched = switch.kind == "continuous" and 0 < unreliability < 1
        if watched:
            # By parts, with g(u) = 1 − ρ^u: ∫ g f_j r(1 − u) du = g(1) F_j(1) − ∫ F_j (g' r(1 − u) + g f(1 − u)) du.
            near, far, weights = _quadrature(renewals.sharpness)
            survival, density = renewals.survival_and_density(far)
            weights = weights * (decay * np.exp(-decay * near) * survival - np.expm1(-decay * near) * density)
        distributions = renewals.distributions()
        current = next(distributions)
        exhausted, let_down = float(current(end)[0]), 0.0
        failures = [exhausted]
        for used in range(1, spares + 1):
            if exhausted <= max(1e-17 * let_down, SMALLEST):
                break
            previous, reached, current = current, exhausted, next(distributions)
            exhausted = min(float(current(end)[0]), reached)
            if watched:
                let_down += max(unreliability * reached - float(weights @ previous(near)), 0.0)
            elif switch.kind == "on_demand":
                let_down -= expm1(-decay * used) * (reached - exhausted)
            else:
                let_down += unreliability * (reached - exhausted)
            failures.append(exhausted + let_down)
    return tuple(min(max(failure, SMALLEST), 1.0) for failure in failures)
