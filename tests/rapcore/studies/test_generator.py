import pytest
from hypothesis import given
from hypothesis import strategies as st

import rapcore
from rapcore.studies import generate


@given(st.integers(1, 6), st.integers(1, 12), st.integers(0, 10**6))
def test_a_generated_system_is_valid_and_follows_the_recipe(subsystems, versions, seed):
    project = generate(subsystems, versions, seed)
    assert rapcore.problems(project) == []
    assert [len(part.versions) for part in project.system.subsystems] == [versions] * subsystems
    for part in project.system.subsystems:
        prices = []
        for version in part.versions:
            lows, highs = zip(*(state.probability for state in version.states), strict=True)
            assert lows[-1] >= 0.8 and highs[-1] >= 0.9
            assert sum(lows) >= 0.85 and sum(highs) <= 1.15
            prices.append(version.uses["cost"] / sum(s.performance * sum(s.probability) for s in version.states))
        assert max(prices) / min(prices) < 1.12


def test_the_seed_decides_the_system():
    assert generate(3, 4, 7) == generate(3, 4, 7)
    assert generate(3, 4, 7).system != generate(3, 4, 8).system


@pytest.mark.parametrize("arguments", [(0, 10, 1), (1001, 1, 1), (5, 0, 1), (1000, 500, 1), (5, 5, -1)])
def test_impossible_sizes_are_refused(arguments):
    with pytest.raises(rapcore.InputError):
        generate(*arguments)
