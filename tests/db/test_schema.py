"""The migrations, the table descriptions and the views agree."""

import sqlite3
from contextlib import closing

import pytest
import sqlalchemy as sa
from alembic.script import ScriptDirectory

import tcm
from tcm import resources
from tcm.db import migrate
from tcm.db.metadata import build_metadata
from tcm.db.schema import INPUTS, OUTPUTS, ensembles
from tcm.db.schema.views import DETAIL_VIEWS, TECHNOLOGY_VIEW, VIEWS
from tests.support import edit, scalar


def describe(engine):
    inspector = sa.inspect(engine)
    return {
        name: (
            [(column["name"], str(column["type"]), column["nullable"]) for column in inspector.get_columns(name)],
            inspector.get_pk_constraint(name),
            sorted(map(str, inspector.get_foreign_keys(name))),
            sorted(map(str, inspector.get_check_constraints(name))),
        )
        for name in inspector.get_table_names()
        if name != migrate.VERSION_TABLE
    }


def test_there_is_one_head_and_the_code_names_it():
    assert ScriptDirectory.from_config(migrate.alembic_config()).get_heads() == [migrate.HEAD]


def test_the_migrations_make_the_described_schema(seeded_file):
    described = sa.create_engine("sqlite://")
    build_metadata().create_all(described)
    assert describe(sa.create_engine(f"sqlite:///{seeded_file}", poolclass=sa.NullPool)) == describe(described)


def test_each_input_has_a_name_of_its_own():
    names = [field.name for table in INPUTS for field in table.values]
    assert len(names) == len(set(names))


def test_each_view_has_the_described_columns(results):
    views = (*VIEWS, *DETAIL_VIEWS)
    assert {path.stem for path in resources.VIEWS.glob("*.sql")} == {
        TECHNOLOGY_VIEW,
        *(view.name for view in (*views, *ensembles.VIEWS)),
    }
    for view in views:
        table = results.query_rows(f"SELECT * FROM {view.name} WHERE year = 2030")
        assert table.columns == [field.name for field in view.fields]
        # A total has rows only when its regions have been run.
        assert bool(table.rows) == (view.name != "result_total"), view.name
        assert not any(value is None for row in table.rows for value in row), view.name


def test_vehicle_numbers_have_the_layout_of_table_13(results):
    table = results.query_rows(
        "SELECT * FROM interface_vsm_num_veh WHERE year = 2024 AND technology = 'car_medium-petrol-hev-euro7'"
    )
    assert table.columns == [
        "policy",
        "scenario",
        "region",
        "year",
        "technology",
        "vehicle_category",
        "number_of_vehicles",
    ]
    assert sorted(row[5] for row in table.rows) == ["new", "scrapped", "total"]


@pytest.mark.parametrize(
    ("view", "table"),
    [
        ("sum(total_vehicles) FROM result_fleet", "sum(vehicles) FROM interface_vsm_stock_by_age"),
        ("sum(vehicle_km) FROM result_traffic", "sum(vehicle_km) FROM interface_vsm_fleet"),
        ("sum(vehicle_km) FROM result_traffic_by_age", "sum(vehicle_km) FROM interface_vsm_fleet"),
        ("sum(energy_pj) * 1e9 FROM result_energy", "sum(fuel_mj + 3.6 * electricity_kwh) FROM interface_deem_energy"),
        (
            "sum(cost) / 1e9 FROM result_external_costs",
            "sum(value * (headline = 'external_costs')) FROM result_summary",
        ),
        ("sum(revenue) / 1e9 FROM result_tax_revenue", "sum(value * (headline = 'tax_revenue')) FROM result_summary"),
        (
            "sum(primary_energy_pj) * 1e3 FROM result_primary_energy",
            "sum(value * (indicator = 'primary_energy')) FROM result_impacts",
        ),
    ],
)
def test_no_view_drops_or_repeats_a_row(results, view, table):
    in_view, in_table = (scalar(results, f"SELECT {sql} WHERE year = 2040") for sql in (view, table))
    assert in_view == pytest.approx(in_table, rel=1e-12) and in_view > 0


def test_each_pollutant_is_unpivoted_from_its_own_column(results):
    for pollutant, tonnes in results.query_rows(
        "SELECT pollutant, sum(tonnes) FROM result_emissions WHERE year = 2000 GROUP BY 1"
    ).rows:
        assert tonnes == pytest.approx(
            scalar(results, f"SELECT sum({pollutant}_t) FROM interface_lceim_emissions WHERE year = 2000")
        )


def test_stored_results_keep_to_their_foreign_keys(results_file):
    with closing(sqlite3.connect(results_file)) as connection:
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []
        empty = [table.name for table in OUTPUTS if not connection.execute(f"SELECT 1 FROM {table.name}").fetchone()]
    assert empty == ["interface_tdm_shift", "interface_vsm_scrappage_scheme", "interface_lceim_land_use"]


@pytest.mark.parametrize("value", ["-1", "1.5", "'many'", "NULL", "9e999"])
def test_the_database_itself_refuses_a_bad_share(seeded_copy, value):
    with pytest.raises(sqlite3.IntegrityError):
        edit(seeded_copy, f"UPDATE input_size_share SET size_share = {value}")


def test_a_database_from_a_later_version_is_refused(seeded_copy):
    edit(seeded_copy, f"UPDATE {migrate.VERSION_TABLE} SET version_num = '9999'")
    with pytest.raises(tcm.DatabaseError, match="9999"):
        tcm.connect(seeded_copy).run()
