import shutil

import geopandas
import pandas as pd
import pytest

import cohilp


def test_frames_arrive_as_they_are(frames):
    market = cohilp.Market(**frames, settings={"maxNew": 1, "decay": {"exponent": 1.125}})

    given = frames["customers"]
    pd.testing.assert_frame_equal(market.customers[given.columns], given, check_dtype=False)
    assert len(market.solve().facilities) == 1
    assert "1.125" in market.solve().document["choice"]


def test_a_markets_own_tables_make_the_same_market(small):
    tables = {name: small.table(name) for name in ("customers", "sites", "competitors", "levels")}

    assert cohilp.Market(**tables).solve().profit == pytest.approx(small.solve().profit)


@pytest.mark.parametrize("index_name", ["id", None])
def test_an_index_of_ids_is_read(frames, index_name):
    frames["sites"] = frames["sites"].set_index("id").rename_axis(index_name)

    assert list(cohilp.Market(**frames).entries["site"]) == ["west", "east"]


def test_a_filtered_frames_row_numbers_are_no_column(frames):
    frames["customers"] = frames["customers"].iloc[[2, 0]]

    assert list(cohilp.Market(**frames).customers["id"]) == ["=Söke, 2", "007"]


def test_a_list_in_a_cell_and_a_matrix_of_distances_are_read(frames):
    frames["sites"]["levels"] = [[1], [1]]
    minutes = pd.DataFrame({"west": [1, 4, 9], "east": [8, 3, 1], "rival": [5, 2, 5]}, index=["007", "NA", "=Söke, 2"])

    distances = cohilp.Market(**frames, distances=minutes).table("distances")

    assert list(distances["east"]) == [8, 3, 1]


@pytest.mark.filterwarnings("ignore::cohilp.CohilpWarning")
@pytest.mark.parametrize("system", [4326, 25832, 3035, "OGC:CRS84"])
def test_a_geodataframe_is_read_in_its_own_system(frames, system):
    def in_degrees(frame):
        return frame.assign(longitude=9 + frame["x"] / 100, latitude=48 + frame["y"] / 100).drop(columns=["x", "y"])

    def as_shapes(frame):
        points = geopandas.points_from_xy(frame["longitude"], frame["latitude"], crs=4326)
        return geopandas.GeoDataFrame(frame.drop(columns=["longitude", "latitude"]), geometry=points).to_crs(system)

    places = {name: in_degrees(frames[name]) for name in ("customers", "sites", "competitors")}
    plain = cohilp.Market(**places, levels=frames["levels"])
    projected = cohilp.Market(**{**places, "sites": as_shapes(places["sites"])}, levels=frames["levels"])

    assert projected.solve().profit == pytest.approx(plain.solve().profit, rel=1e-4)


def test_a_fault_in_a_frame_names_its_place_and_no_folder(frames):
    frames["customers"].loc[1, "demand1"] = -5

    with pytest.raises(cohilp.InputError, match=r"^customers\.csv.*row 3.*demand1"):
        cohilp.Market(**frames)


def test_an_unknown_table_is_refused(frames):
    with pytest.raises(cohilp.InputError, match="rivals"):
        cohilp.Market(**frames, rivals=frames["competitors"])


def test_a_doubt_is_a_warning_at_the_callers_line(frames):
    del frames["competitors"]

    with pytest.warns(cohilp.CohilpWarning, match="no competitors") as caught:
        cohilp.Market(**frames)

    assert caught[0].filename == __file__


def test_a_loaded_market_does_not_follow_its_file(repository, tmp_path):
    shutil.copy(repository / "instances/small/8.1.json", "market.json")
    market = cohilp.read("market.json")
    before = market.solve().profit
    assert len(market.solve(settings={"maxNew": 1}).facilities) == 1

    cohilp.generate(customers=5).save("market.json")

    assert market.solve().profit == before
    with pytest.raises(cohilp.InputError, match="read it again"):
        market.solve(settings={"maxNew": 1})


def test_no_answer_is_saved_over_its_input(repository):
    shutil.copy(repository / "instances/small/8.1.json", "market.json")

    with pytest.raises(cohilp.InputError, match="this is the input"):
        cohilp.read("market.json").solve().save("market.json")
