import numpy as np
import pytest

import epigrowth as eg

RANDOM = {"a": eg.exponential(mean=1)}


def on_network(rate, **more):
    return eg.Model(eg.poisson(5), eg.formula(rate, until=20, random=RANDOM), **more)


def test_a_function_gives_the_exact_answer_within_its_error_in_few_calls():
    sizes = []

    def rate(t, a):
        sizes.append(len(t))
        return a * 4 * t * np.exp(-2 * t)

    found = on_network(rate).solve(samples=8192).network
    profile = eg.time_varying(eg.gamma(shape=2, rate=2), total=1, dispersion=1)
    exact = eg.Model(eg.poisson(5), profile).solve().network.growth_rate
    assert abs(found.growth_rate - exact) < 4 * found.standard_error.growth_rate < 0.01 * exact
    assert np.mean(sizes) > 500


def test_a_function_that_jumps_calibrates_and_simulates():
    model = on_network(lambda t, a: np.where(t < a, 0.5, 0), calibrate={"r0": 2})
    exact = eg.Model(eg.poisson(5), eg.sir(RANDOM["a"]), calibrate={"r0": 2}).solve().network
    found = model.solve(samples=1024).network
    assert abs(found.growth_rate - exact.growth_rate) < 4 * found.standard_error.growth_rate < 0.1
    size = model.simulate(2000, initial=5, runs=2, samples=256).summary.final_size
    assert size.estimate == pytest.approx(exact.final_size, abs=0.05)
    with pytest.raises(ValueError, match="cannot be written into a function"):
        model.calibrated(samples=256)


def test_a_fault_in_a_function_is_named_and_is_the_cause():
    with pytest.raises(ValueError, match=r"gets the arrays \(t, a\)") as raised:
        on_network(lambda t: t).solve()
    assert isinstance(raised.value.__cause__, TypeError)
    with pytest.raises(ValueError, match="negative .* with a = "):
        on_network(lambda t, a: a - t).solve()
