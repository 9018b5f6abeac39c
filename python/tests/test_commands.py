import html
import os
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import cohilp


def test_a_result_serves_as_a_plan_in_each_of_its_forms(small):
    result = small.solve(plans=3)
    result.save("plan.xlsx")

    for plan in (result, result.plan, result.facilities, "plan.xlsx"):
        assert small.evaluate(plan).profit == pytest.approx(result.profit)
    assert list(result.table("alternatives")["profit"] < result.profit) == [True, True]
    assert len(result.customers) == 8 * small.level_count


def test_a_market_without_a_plan_is_a_result_and_no_error(small):
    result = small.solve(settings={"levels.1.minOpen": 2, "maxNew": 1})

    assert (result.status, result.profit, len(result.facilities)) == ("infeasible", None, 0)


def test_a_what_if_changes_todays_stores(chain):
    today = chain.evaluate()
    store = today.facilities["site"][0]

    changed = chain.what_if(close=store, open=["Gela,level=express"])

    assert set(changed.facilities["site"]) ^ set(today.facilities["site"]) == {store, "Gela"}


def test_a_sweep_has_a_row_for_each_value(small):
    sweep = small.sweep("maxNew", [1, 2, None])

    assert list(sweep["profit"]) == pytest.approx([small.solve(settings={"maxNew": n}).profit for n in (1, 2, None)])


def test_a_certificate_verifies_its_own_market_alone(small):
    result = small.solve(certificate="proof")

    verified = small.verify("proof")

    assert (verified.status, verified.profit) == ("optimal", pytest.approx(result.profit))
    with pytest.raises(cohilp.InputError):
        cohilp.generate(customers=9).verify("proof")


def test_an_anchored_market_earns_its_sales(chain, repository):
    sales = pd.read_csv(repository / "instances/sicily-survey/sales.csv")

    fit = chain.calibrate(sales, anchor=True, fit=["decay.exponent"])

    earned = fit.market.evaluate().facilities.set_index("site")["revenue"]
    assert list(earned[sales.iloc[:, 0]]) == pytest.approx(list(sales.iloc[:, 1]))
    assert len(fit.back_test) == len(sales)
    assert list(fit.parameters.index) == ["decay.exponent"]


def test_a_notebook_gets_the_report_with_its_map(chain):
    page = chain.evaluate()._repr_html_()

    assert page.count("<") == 2
    assert "leaflet" in html.unescape(page).lower()


def test_an_unknown_option_names_the_nearest(small):
    with pytest.raises(cohilp.InputError, match="--time-limit"):
        small.solve(timelimit=3)


def test_ctrl_c_keeps_the_plan_and_the_process():
    market = cohilp.generate(customers=60)
    seen = []

    def interrupt_at_the_first_plan(progress):
        if progress.profit and not seen:
            seen.append(progress)
            signal.raise_signal(signal.SIGINT)

    with pytest.warns(cohilp.CohilpWarning, match="interrupted"):
        result = market.solve(solver="sascad", restarts=10**6, progress=interrupt_at_the_first_plan)

    assert result.interrupted
    assert market.score(result.plan) >= seen[0].profit - 1e-6


def test_the_process_ends_with_a_python_that_is_killed():
    program = "import cohilp, os; cohilp.generate(customers=60).solve(solver='sascad', restarts=10**6, progress=%s)"

    # The process shares standard error, so that pipe stays open for as long as it runs.
    ended = subprocess.run([sys.executable, "-c", program % "lambda _: os._exit(7)"], capture_output=True, timeout=100)

    assert (ended.returncode, ended.stderr) == (7, b"")


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_must_read_its_own_market(small, repository):
    expected = small.score([1] * 8)
    if (child := os.fork()) == 0:
        try:
            with pytest.raises(cohilp.CohilpError, match="read it again"):
                small.score([1] * 8)
            Path("profit").write_text(str(cohilp.read(repository / "instances/small/8.1.json").score([1] * 8)))
        finally:
            os._exit(0)
    os.waitpid(child, 0)

    assert float(Path("profit").read_text()) == expected == small.score([1] * 8)


def test_a_missing_executable_is_named():
    ended = subprocess.run(
        [sys.executable, "-c", "import cohilp; cohilp.generate()"],
        env={**os.environ, "COHILP": "no-such-program"},
        capture_output=True,
        text=True,
    )

    assert "COHILP is 'no-such-program'" in ended.stderr
