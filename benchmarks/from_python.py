"""Times the Python package: its calls at 100 sites, and covering beside spopt, from data frames to the answer."""

import statistics
import time
import warnings

import numpy as np
import pandas as pd

import cohilp


def median_seconds(work, repeats):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def random_plans(market, count, stores):
    random = np.random.default_rng(1)
    plans = np.zeros((count, market.entry_count), int)
    for plan in plans:
        plan[random.choice(len(plan), stores, replace=False)] = random.integers(1, market.level_count + 1, stores)
    return plans


def time_calls(seed):
    market = cohilp.generate(customers=100, seed=seed)
    plans = random_plans(market, 30_000, stores=6)
    best = market.begin(market.solve().plan)
    rate = len(plans) / median_seconds(lambda: market.score(plans), 5)
    one = median_seconds(lambda: market.score(plans[0]), 5000)
    moves = median_seconds(best.moves, 2000)
    print(
        f"seed {seed}: {rate:,.0f} plans a second, {1000 * one:.3f} ms for one call, "
        f"{1000 * moves:.3f} ms for all {len(best.moves()):,} moves"
    )


def cover_by_cohilp(points, radius, stores):
    settings = {
        "fixedCost": 0,
        "attractivenessCost": 0,
        "minAttractiveness": 1,
        "maxAttractiveness": 1,
        "choice.maxDistance": radius,
        "maxNew": stores,
    }
    result = cohilp.Market(customers=points, settings=settings).solve()
    assert result.status == "optimal"
    return result.profit


def cover_by_spopt(points, radius, stores):
    import pulp
    from scipy.spatial.distance import cdist
    from spopt.locate import MCLP

    places = points[["x", "y"]].to_numpy()
    model = MCLP.from_cost_matrix(cdist(places, places), points["demand"].to_numpy(), radius, stores)
    return model.solve(pulp.HiGHS(msg=False, gapRel=1e-6), results=False).problem.objective.value()


def time_covering(count, radius, stores):
    random = np.random.default_rng(count + stores)
    places = random.uniform(0, 100, (count, 2))
    demand = random.integers(1, 100, count)
    points = pd.DataFrame({"id": range(count), "x": places[:, 0], "y": places[:, 1], "demand": demand})
    line = f"{count} points, {stores} stores of radius {radius}:"
    for name, cover in (("Cohilp", cover_by_cohilp), ("spopt", cover_by_spopt)):
        covered = cover(points, radius, stores)
        seconds = median_seconds(lambda cover=cover: cover(points, radius, stores), 3)
        line += f"  {name} covers {covered:,.0f} in {seconds:.2f} s"
    print(line)


if __name__ == "__main__":
    warnings.filterwarnings("ignore", ".*no competitors")
    for market_seed in (11, 12, 13):
        time_calls(market_seed)
    time_covering(1000, radius=12, stores=12)
    time_covering(1000, radius=5, stores=60)
