import json
import re
import runpy
import signal
from pathlib import Path

import numpy as np
import pytest

import cohilp


def best_single_store(market, seed, report, level=1):
    plans = level * np.eye(market.entry_count, dtype=int)
    report(np.zeros(market.entry_count))
    return plans[market.score(plans).argmax()]


def defined(source):
    names = {"__name__": "notebook"}
    exec(source, names)
    return names["mine"]


def test_a_heuristic_is_measured_against_the_optimum(small):
    runs = cohilp.compare(small, best_single_store, solvers=["sarad"], runs=2)

    mine = runs[runs["solver"] == "best_single_store"]
    profit = small.score(np.eye(8)).max()
    assert list(runs["solver"].unique()) == ["bnb", "sarad", "best_single_store"]
    assert list(mine["seed"]) == [1, 2]
    assert list(mine["gap_to_reference"]) == pytest.approx([1 - profit / small.solve().profit] * 2)
    assert list(mine["plans_scored"]) == [8, 8]


def test_parameters_and_settings_are_varied(small):
    runs = cohilp.compare(small, {"one": best_single_store}, vary={"level": [1, 2], "maxNew": [1]}, runs=1)

    assert list(runs["solver"]) == ["bnb", "one[level=1]", "one[level=2]"]
    assert set(runs["instance"]) == {"8.1[maxNew=1]"}
    assert runs["gap_to_reference"][1:].min() == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("heuristic", "cause"),
    [
        (lambda market, seed, report: 1 / 0, r"ZeroDivisionError.*line \d+"),
        (lambda market, seed, report: [1] * 8, "broke a rule.*maxNew"),
        (lambda market, seed, report: [1], "8 entries"),
    ],
)
def test_a_heuristic_that_goes_wrong_fails_its_own_run(small, heuristic, cause):
    with pytest.warns(cohilp.CohilpWarning, match=cause):
        runs = cohilp.compare(small, {"mine": heuristic}, vary={"maxNew": [1]}, runs=1)

    assert list(runs["status"]) == ["optimal", "failed"]


def test_a_report_past_the_limit_ends_the_heuristic(small):
    def endless(market, seed, report):
        while True:
            report([0] * 8)

    assert cohilp.compare(small, endless, runs=1, time_limit=0.05)["profit"][1] == 0


def test_a_study_stores_each_better_plan_and_does_only_what_is_missing(small):
    study = cohilp.Study("study")

    assert [study.run(small, best_single_store, runs=runs) for runs in (1, 1, 3)] == [2, 0, 2]
    stored = json.loads(next(Path("study/runs").glob("*/best*.1.json")).read_text())
    assert [step["profit"] for step in stored["progress"]][:2] == [0, stored["result"]["profit"]]
    assert len(study.report()) == 4


SOURCE = """
LEVEL = 1
calls = 0
def helper():
    return [LEVEL] + [0] * 7
def unused():
    return 5
def mine(market, seed, report):
    global calls
    calls += 1
    return helper()
"""


@pytest.mark.parametrize(("old", "new"), [("LEVEL = 1", "LEVEL = 2"), ("[0] * 7", "[1] * 7"), ("helper()\n", "None\n")])
def test_an_edit_of_the_heuristic_or_of_what_it_uses_stops_a_study(small, old, new):
    cohilp.Study("study").run(small, defined(SOURCE), runs=1)

    with pytest.raises(cohilp.InputError, match='code of "mine" has changed'):
        cohilp.Study("study").run(small, defined(SOURCE.replace(old, new)), runs=2)


@pytest.mark.parametrize(("old", "new"), [("return 5", "return 6"), ("calls = 0", "calls = 9\n# A comment.")])
def test_another_edit_does_not(small, old, new):
    cohilp.Study("study").run(small, defined(SOURCE), runs=1)

    assert cohilp.Study("study").run(small, defined(SOURCE.replace(old, new)), runs=2) == 1


def test_ctrl_c_in_a_heuristic_loses_only_that_run(small):
    def interrupted_at_the_second_seed(market, seed, report):
        if seed == 2:
            signal.raise_signal(signal.SIGINT)
        return [0] * 8

    with pytest.raises(KeyboardInterrupt), pytest.warns(cohilp.CohilpWarning, match="interrupted"):
        cohilp.Study("study").run(small, interrupted_at_the_second_seed, runs=3)

    assert list(cohilp.Study("study").report()["status"]) == ["optimal", "feasible"]


def run_page(page):
    script = Path("page.py")
    script.write_text("\n".join(re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)), "utf-8")
    return runpy.run_path(str(script), run_name="__main__")


def test_the_tutorial_leads_to_a_table_and_a_figure(repository):
    runs = run_page(repository / "docs/tutorial.md")["runs"]

    assert len(runs) == 8 * (1 + 3 * 5)
    assert "iterated" in Path("paper-python/tables.tex").read_text("utf-8")
    assert "kicks=4" in Path("paper-python/plots/convergence.csv").read_text("utf-8")
    assert Path("paper-python/plots/convergence.svg").stat().st_size > 0


def test_the_manuals_examples_run(repository):
    Path("instances").symlink_to(repository / "instances")

    assert run_page(repository / "docs/python.md")["result"].status == "optimal"
