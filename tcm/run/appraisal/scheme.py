"""One appraisal: every method that the scheme's files allow, in every year of the period."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tcm.inputs.appraisal.scheme import Scheme
from tcm.links.appraisal.consumption import KM, response
from tcm.links.appraisal.databook import DataBook, Key
from tcm.links.appraisal.valuation import discount_factors, traffic_weights
from tcm.links.appraisal.vocabulary import EFT, LINK, MATRIX
from tcm.links.data_set import DataSet
from tcm.model.arrays import Floats, Integers
from tcm.run.appraisal import cautions
from tcm.run.appraisal.links import ByLink, SchemeLinks
from tcm.run.appraisal.matrices import matrix_traffic
from tcm.run.appraisal.national import NationalModel
from tcm.run.appraisal.traffic import Note, Traffic
from tcm.run.stored import Alternative


@dataclass(frozen=True)
class Valuation:
    description: str
    carbon_values: Floats  # [year, sector, estimate]
    fuel_prices: Floats  # [year, fuel, resource cost and duty]
    discount_factors: Floats  # [year]


@dataclass(frozen=True)
class Appraised:
    scheme: Scheme
    book: DataBook
    keys_used: list[Key]
    alternative: Alternative
    valuation: Valuation
    use: dict[str, Floats]  # by method: [case, period, year, vehicle, fuel, quantity]
    links: ByLink | None
    notes: list[Note]


def valuation_of(scheme: Scheme, book: DataBook, years: Integers) -> Valuation:
    settings = scheme.settings
    price_year = settings.price_year or book.price_year
    present_value_year = settings.present_value_year or price_year
    scale = book.market_price_factor if settings.unit_of_account == "market_prices" else 1.0
    unit_of_account = settings.unit_of_account.replace("_", " ")
    return Valuation(
        f"GBP of {price_year}, at {unit_of_account}, with present values in {present_value_year}",
        scale * book.carbon_values(years, price_year),
        scale * book.fuel_prices(years, price_year),
        discount_factors(years, book.discount_rates, present_value_year, settings.current_year or present_value_year),
    )


def appraise(
    scheme: Scheme, book: DataBook, national: NationalModel, data: DataSet | None, report: Callable[[str], None]
) -> Appraised:
    """`data` is the road-link data set, if a link method is to be run."""
    years = np.array(scheme.years)
    valuation, by_year = valuation_of(scheme, book, years), response(book, years)
    weights = traffic_weights(scheme.modelled_years, years, scheme.settings.traffic_growth)
    traffic: dict[str, Traffic] = {}
    links = None if data is None else SchemeLinks(scheme, data, national, report)
    by_link, notes = None, list[Note]()
    if links:
        traffic[LINK], by_link = links.tag(book, years, weights)
        notes += traffic[LINK].notes
    if MATRIX in scheme.methods:
        traffic[MATRIX] = matrix_traffic(scheme, book, report)
        notes += traffic[MATRIX].notes
    traffic = {method: each for method, each in traffic.items() if method in scheme.methods}

    def in_every_year(moments: Floats) -> Floats:
        return np.asarray(np.einsum("ym,cmpgvft,ygvftq->cpyvfq", weights, moments, by_year, optimize=True))

    use = {method: in_every_year(each.moments) for method, each in traffic.items()}
    has_traffic = np.zeros(by_year.shape[2:4], dtype=bool)
    for each in use.values():
        has_traffic |= each[..., KM].any(axis=(0, 1, 2))
    keys = book.keys_used(has_traffic, years, with_money=True)
    if links and EFT in scheme.methods:
        by_fleet_year, eft_notes = links.eft(years)
        use[EFT] = np.einsum("ym,cmpyvfq->cpyvfq", weights, by_fleet_year)
        keys = sorted({*keys, *book.price_keys(use[EFT][..., KM].sum(axis=(0, 1, 2, 3)) > 0)})
        notes += eft_notes
    small = {method: in_every_year(each.small_change) for method, each in traffic.items()}
    notes = [
        *cautions.about_databook(book, keys, national.alternative),
        *cautions.about_periods(scheme, links.longest_hours if links else 0),
        *cautions.about_years(scheme),
        *notes,
        *cautions.about_coverage(scheme, use),
        *cautions.about_speed_limits(scheme, traffic, response(book, np.array(scheme.modelled_years))),
        *cautions.about_signs(scheme, use),
        *cautions.about_small_changes(scheme, use, small),
    ]
    return Appraised(scheme, book, keys, national.alternative, valuation, use, by_link, notes)
