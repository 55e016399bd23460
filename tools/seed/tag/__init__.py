"""The bundled TAG data books. They have a folder of their own because they are loaded only when needed."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tcm.db.schema.databooks import PREFIX
from tcm.links.appraisal.completion import ELECTRIC_OVER_FUEL_ENERGY, source_of
from tcm.links.appraisal.vocabulary import BOUNDS, ENGINES, ESTIMATES, FUELS, LIGHT_VEHICLES, SECTORS
from tools.seed.collector import NOT_SEEN, OGL, OURS, Seed
from tools.seed.figures import Figures

DEFAULT, WSP = "default", "v1.23"
WSP_NOTE = "WSP (2024), User Carbon Emissions Research, technical note for the Department for Transport"
SUPERSEDED = (
    "the diesel curves are those of about 2014, which DfT has since replaced. "
    "Import a current TAG data book with `tcm load` before relying on heavy vehicles."
)
SUPERSEDED_YEAR = 2014
MODELLED = {
    "fleet": "Vehicle-km by fuel, from the national model. Published shares are carried on by the model's trend",
    "curve": (
        "kWh per km of the national model's electric vehicles. Where it has none, "
        f"an assumed {ELECTRIC_OVER_FUEL_ENERGY:.0%} of the energy in the fuel that its other vehicles burn"
    ),
    "efficiency": "The trend of the national model's litres or kWh per km",
    "carbon": (
        "Electricity: the national model's average grid, where TAG uses a long-run marginal factor. "
        "Petrol and diesel: published factors carried on by the model's biofuel blends"
    ),
    "fuel_price": "Electricity: the national model's price. Petrol and diesel: published prices on the model's trend",
}


class TagSeed(Seed):
    def put(self, table: str, *cells: Any, databook: str = DEFAULT) -> None:
        self._append(PREFIX + table, (databook, *cells))

    def published(self, name: str, citation: str, licence: str = OGL) -> str:
        return self.source(f"tag-{name}", "published", citation, licence)

    def judged(self, name: str, reason: str) -> str:
        return self.source(f"tag-assumed-{name}", "assumed", reason, OURS)


def write_tag_seed(sources: Path, seed_data: Path) -> None:
    seed, figures = TagSeed(), Figures(sources / "figures")
    partial = "Parts of TAG data book v2.03 and older ones, completed from the national model. Not the official book"
    seed.define("databook", DEFAULT, partial, "partial")
    seed.define("databook", WSP, "The values of v1.23 that the WSP note prints. Not the official book", "partial")
    for table, citation in MODELLED.items():
        seed.source(source_of(table), "derived", citation, OURS)
    _add_curves(seed, figures)
    _add_fleet_and_fuels(seed, figures)
    _add_money(seed, figures)
    _add_wsp_values(seed, figures)
    (seed_data / "tag").mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as by_topic:
        seed.write(Path(by_topic))
        for path in Path(by_topic).rglob("*.csv"):
            (seed_data / "tag" / path.name).write_bytes(path.read_bytes())


def _curve(row: dict[str, str], year: int | None = None) -> tuple[Any, ...]:
    return row["vehicle"], row["fuel"], year or row["year"], *(row[name] for name in "abcd")


def _add_curves(seed: TagSeed, figures: Figures) -> None:
    limits = {}
    for row in figures.rows("tag/fuel_curves", status="current"):
        source = seed.published("curves", row["source"])
        seed.put("curve", *_curve(row), None, source)
        limits[row["vehicle"], row["fuel"]] = row["min_speed_kph"], row["max_speed_kph"], source
    for row in figures.rows("tag/fuel_curves", status="older_best_available"):
        seed.put("curve", *_curve(row), None, seed.published("electric-car", row["source"]))
    for row in figures.rows("tag/fuel_curves", status="superseded_best_available"):
        source = seed.published("heavy-curves", f"{row['source']}. The year {SUPERSEDED_YEAR} is our assumption")
        seed.put("curve", *_curve(row, SUPERSEDED_YEAR), SUPERSEDED, source)
    assumed = seed.judged(
        "speed-limits", "Heavy vehicles: the light ones' lowest speed, and a lorry's limiter. Electric: as diesel"
    )
    for vehicle, fuel in ENGINES:
        like_diesel = limits[vehicle, "diesel"][:2] if vehicle in LIGHT_VEHICLES else ("10", "90")
        *speeds, source = limits.get((vehicle, fuel), (*like_diesel, assumed))
        for bound, speed_kmh in zip(BOUNDS, speeds, strict=True):
            seed.put("speed_limit", vehicle, fuel, bound, speed_kmh, source)


def _add_fleet_and_fuels(seed: TagSeed, figures: Figures) -> None:
    for row in figures.rows("tag/fleet_km_shares", fuel="petrol"):
        same = {name: row[name] for name in ("vehicle", "year")}
        shares = [figures.rows("tag/fleet_km_shares", fuel=fuel, **same)[0]["share"] for fuel in FUELS]
        seed.put("fleet", *same.values(), *shares, seed.published("fleet", row["source"]))
    for row in figures.rows("tag/fuel_carbon_factors", status="current"):
        seed.put("carbon", row["fuel"], row["year"], row["value"], seed.published("carbon", row["source"]))
    for row in figures.rows("tag/fuel_prices"):
        prices = row["resource_cost_gbp_per_l"], row["duty_gbp_per_l"], row["price_year"]
        seed.put("fuel_price", row["fuel"], row["year"], *prices, seed.published("prices", row["source"]))


def _add_money(seed: TagSeed, figures: Figures) -> None:
    source = seed.source(
        "tag-carbon-values",
        "derived",
        "DESNZ (November 2023), Valuation of energy use and GHG emissions for appraisal, table 3, scaled to the 2050 "
        "value of TAG data book v2.03, A3.4, and grown at 1.5% a year after it. Traded and untraded are valued alike",
        NOT_SEEN,
    )
    for sector in SECTORS:
        for row in figures.rows("tag/carbon_values_derived"):
            seed.put("carbon_value", sector, row["year"], *(row[name] for name in ESTIMATES), row["price_year"], source)
    for row in figures.rows("tag/discount_rates"):
        seed.put("discount_rate", row["from_year"], row["standard_rate"], seed.published("discount", row["source"]))
    for row in figures.rows("tag/gdp_deflator"):
        seed.put("deflator", row["year"], row["index_2024_100"], seed.published("deflator", row["source"], NOT_SEEN))
    market, factor_cost = (
        figures.value("tag/carbon_values_tag_points", "central", year="2023", unit_of_account=unit)
        for unit in ("market", "factor_cost")
    )
    citation = "DfT TAG data book v2.03 (May 2026), A3.4: the central value for 2023 at market prices over factor cost"
    seed.put("market_price", round(market / factor_cost, 4), seed.source("tag-market-price", "derived", citation, OGL))


def _add_wsp_values(seed: TagSeed, figures: Figures) -> None:
    source = seed.published(
        "wsp", f"DfT TAG data book v1.23 (May 2024), as printed in {WSP_NOTE}, Tables 2, 5 and 7 and section 6.1"
    )
    (curve,) = figures.rows("tag/fuel_curves", status="older", year="2023")
    seed.put("curve", *_curve(curve), None, source, databook=WSP)
    (petrol,) = figures.rows("tag/fuel_carbon_factors", status="older")
    seed.put("carbon", "petrol", petrol["year"], petrol["value"], source, databook=WSP)
    seed.put("carbon", "diesel", 2022, "2.530", source, databook=WSP)
    seed.put("fleet", "car", 2023, 0.51, 0.41, 0.07, source, databook=WSP)
    seed.put("fleet", "car", 2030, 0.42, 0.22, 0.36, source, databook=WSP)
