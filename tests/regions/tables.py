"""The comparison tables of docs/regions.md. python -m tests.regions.tables DATABASE OUTSIDE_DATA prints them."""

import csv
import sys
from pathlib import Path

import numpy as np

import tcm
from tests.regions.conftest import Regions
from tests.regions.figures import headline
from tools.seed.regions.names import ROADMAP_REGIONS

EDGAR_YEARS = (2005, 2010, 2015)
AGE_COLUMNS = {
    "U.S. LDV": ("us", "ldv"),
    "Canada LDV": ("canada", "ldv"),
    "Mexico LDV": ("mexico", "ldv"),
    "Brazil LDV": ("brazil", "ldv"),
    "China LDV": ("china", "ldv"),
    "India LDV": ("india", "ldv"),
    "U.S. HDT": ("us", "heavy_truck"),
    "Brazil HDT": ("brazil", "heavy_truck"),
    "China HDT": ("china", "heavy_truck"),
    "India HDT": ("india", "heavy_truck"),
    "India MCs": ("india", "two_wheeler"),
    "MCs": ("eu27", "two_wheeler"),
    "Rail": ("us", "freight_train"),
    "Aviation": ("us", "domestic_aircraft"),
}


def _read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _marked(error, target, decimals=0):
    text = f"{error:+.{decimals}f}"
    return f"**{text}**" if abs(error) > target else text


def edgar_and_model(regions, outside):
    """By region: EDGAR's road CO2 and the model's, [2, year]."""
    rows = _read(outside / "world" / "edgar_transport_co2.csv")
    road = {(row["region"], int(row["year"])): float(row["value"]) for row in rows if row["sector"].startswith("Road")}
    pairs = {
        region: np.array(
            [[road[name, year], headline(regions.outputs(region), "road_co2", year)] for year in EDGAR_YEARS]
        ).T
        for name, region in ROADMAP_REGIONS.items()
    }
    return pairs | {"world": sum(pairs.values())}


def edgar_rows(regions, outside):
    return [
        [region]
        + [
            cell
            for edgar, model in pair.T
            for cell in (
                f"{edgar:,.0f}",
                f"{model:,.0f}",
                _marked(100 * (model / edgar - 1), 10 if region == "world" else 20),
            )
        ]
        for region, pair in edgar_and_model(regions, outside).items()
    ]


def age_rows(regions, outside):
    published, rows = _read(outside / "world" / "roadmap_vkt_share_by_age.csv"), []
    for column, (region, fleet) in AGE_COLUMNS.items():
        structure = regions.inputs(region).structure
        km = regions.outputs(region)["interface_vsm_stock_by_age"]["vehicle_km"][10]
        km = structure.technology_fleet.sum(km, axis=0)[structure["fleet"].positions[fleet], :41]
        theirs, ours = np.array([float(row[column]) for row in published]), km / km.sum()
        ages = [f"{each @ np.arange(41):.1f}" for each in (theirs, ours)]
        young = [f"{100 * each[:5].sum():.0f}" for each in (theirs, ours)]
        rows.append([column, f"{region} {fleet}", *ages, *young, f"{100 * abs(np.cumsum(ours - theirs)).max():.0f}"])
    return rows


def traffic_rows(database):
    table = database.validate(region="world", by_year=True).to_frame().query("check == 'fit'")
    return [
        [series.removesuffix(" road traffic")]
        + [
            cell
            for row in rows.query("year in (2020, 2035, 2050)").itertuples()
            for cell in (f"{row.published:,.0f}", f"{row.error:+.0f}")
        ]
        for series, rows in table.groupby("series", sort=False)
    ]


def parc_rows(table):
    """From the yearly table of `validate -r south-africa`."""
    found = {row.series: row for row in table.query("check == 'reproduced'").itertuples()}
    kinds = {"mean age": (0.5, 2), "distance a year": (5, 1), "consumption": (5, 1), "load": (5, 1)}
    rows = []
    for fleet in dict.fromkeys(name.split()[0] for name in sorted(found)):
        rows.append([fleet.removeprefix("za_")])
        for kind, (target, decimals) in kinds.items():
            row = found.get(f"{fleet} {kind}")
            rows[-1] += [f"{row.published:,g}", _marked(row.error + 0.0, target, decimals)] if row else ["", ""]
    return rows


def fuel_rows(table):
    by_year = table.query("check == 'not fitted'").sort_values("series", ascending=False).groupby("year")
    return [
        [
            str(year),
            *(cell for row in rows.itertuples() for cell in (f"{row.published:,.0f}", _marked(row.error, 10, 1))),
        ]
        for year, rows in by_year
    ]


def all_tables(path, outside):
    regions, database = Regions(path), tcm.connect(path)
    south_africa = database.validate(region="south-africa", by_year=True).to_frame()
    return {
        "edgar": edgar_rows(regions, outside),
        "traffic": traffic_rows(database),
        "ages": age_rows(regions, outside),
        "parc": parc_rows(south_africa),
        "fuel": fuel_rows(south_africa),
    }


if __name__ == "__main__":
    for name, rows in all_tables(Path(sys.argv[1]), Path(sys.argv[2])).items():
        print(name, *(f"| {' | '.join(row)} |" for row in rows), sep="\n", end="\n\n")
