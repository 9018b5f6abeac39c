from pathlib import Path

import pandas as pd
import pytest

import cohilp

REPOSITORY = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def repository():
    return REPOSITORY


@pytest.fixture
def small():
    return cohilp.read(REPOSITORY / "instances/small/8.1.json")


@pytest.fixture
def chain():
    return cohilp.read(REPOSITORY / "instances/sicily-chain")


@pytest.fixture
def frames():
    """An invented town, with ids and numbers that a careless round trip through text would change."""
    customers = {"id": ["007", "NA", "=Söke, 2"], "x": [1.125, 5.25, 9.5], "y": [1, 2, 3], "demand1": [90.125, 60, 80]}
    return {
        "customers": pd.DataFrame(customers),
        "sites": pd.DataFrame({"id": ["west", "east"], "x": [2, 8], "y": [1, 3]}),
        "competitors": pd.DataFrame({"id": ["rival"], "x": [5], "y": [4], "attractiveness": [3]}),
        "levels": pd.DataFrame({"fixed_cost": [10], "attractiveness_cost": [2]}),
    }
