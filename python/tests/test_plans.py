import itertools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cohilp


def test_the_best_score_of_all_plans_is_the_proved_optimum(small):
    plans = np.array(list(itertools.product(range(small.level_count + 1), repeat=small.entry_count)))
    result = small.solve(time_limit=10)

    profits = small.score(plans)

    assert result.status == "optimal"
    assert profits.max() == pytest.approx(result.profit)
    assert list(plans[profits.argmax()]) == list(result.plan)


def test_a_batch_of_many_parts_keeps_its_order(small, monkeypatch):
    monkeypatch.setattr("cohilp._market._DIGITS_PER_CALL", 1000)
    plans = np.random.default_rng(2).integers(0, 3, (300, 8))

    assert list(small.score(plans)) == [small.score(plan) for plan in plans]


def test_one_vector_gives_one_number_and_no_plans_give_none(small):
    plan = [0, 2, 0, 0, 1, 0, 0, 0]

    assert small.score(plan) == pytest.approx(small.evaluate(plan).profit)
    assert small.score(np.zeros((0, 8))).shape == (0,)


def test_a_plan_that_breaks_a_rule_scores_least_and_evaluate_says_why(repository):
    market = cohilp.read(repository / "instances/small/8.1.json", {"maxNew": 1})

    assert market.score([1] * 8) == -np.inf
    with pytest.raises(cohilp.InputError, match="maxNew"):
        market.evaluate([1] * 8)


@pytest.mark.parametrize(
    ("plans", "cause"),
    [
        ([[0] * 7], "8 entries"),
        ([[0] * 7 + [3]], "entry 7"),
        ([[0] * 8, [0.5] * 8], "plan 1: entry 0"),
        ([[256] * 8], "256"),
        ([[-1] * 8], "-1"),
        ([[np.nan] * 8], "nan"),
        ([[0] * 8, [0]], "a row for each plan"),
        ([["c1"]], "must be numbers"),
    ],
)
def test_what_is_no_plan_is_refused(small, plans, cause):
    with pytest.raises(cohilp.InputError, match=cause):
        small.score(plans)


def test_at_fixed_sizes_each_move_gains_its_price():
    market = cohilp.generate(chain="fixed", customers=60, sites=12, max_new=4)
    start = market.solve(settings={"maxNew": 2}).plan

    moves = market.begin(start).moves()

    assert {(move["close"] >= 0, move["open"] >= 0) for move in moves} == {(True, False), (False, True), (True, True)}
    for move in moves:
        plan = market.begin(start)
        assert plan.apply(move) == pytest.approx(market.score(start) + move["gain"])
        assert market.score(plan) == pytest.approx(plan.profit)


def test_a_refused_move_leaves_the_plan_as_it_was(small):
    plan = small.begin()
    profit = plan.add(3, level=2)

    for move in (lambda: plan.add(3), lambda: plan.drop(4), lambda: plan.add(8), lambda: plan.add(1, level=3)):
        with pytest.raises(cohilp.InputError):
            move()

    assert plan.swap(3, 3, level=1) != profit
    assert plan.swap(3, 3, level=2) == pytest.approx(profit)


def test_a_schedule_is_a_vector_too(repository):
    market = cohilp.read(repository / "instances/sicily-outlook")
    result = market.solve(gap=0.05)

    assert set(market.entries["opens"]) == {1, 2, 3}
    assert market.score(result.plan) == pytest.approx(result.profit)
    assert market.evaluate(result.plan).profit == pytest.approx(result.profit)


def test_threads_get_their_own_answers(small):
    plans = np.random.default_rng(1).integers(0, 3, (200, 8))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(small.score, plans)) == list(small.score(plans))
