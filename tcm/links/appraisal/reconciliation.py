"""Why the methods differ: a walk from the matrix result to the link result to the EFT's, one cause at a time."""

from collections.abc import Mapping

import numpy as np

from tcm.links.appraisal.consumption import KG, KM, UNITS
from tcm.links.appraisal.vocabulary import EFT, LINK, MATRIX
from tcm.model.arrays import KG_PER_TONNE, Floats, ratio

STEPS = (MATRIX, "traffic_covered", "speed_averaging", LINK, "carbon_per_litre", "fleet_mix", "fuel_curves", EFT)


def tonnes(use: Floats) -> Floats:
    return _tonnes(use[..., KG])


def _tonnes(kg: Floats) -> Floats:
    return np.asarray(kg.sum(axis=(-2, -1)) / KG_PER_TONNE)


def _rate(use: Floats, of: int, per: int, otherwise: Floats) -> Floats:
    """For each vehicle and fuel. Where `use` has none of them, the other method's rate stands."""
    return ratio(use[..., of], use[..., per], ratio(otherwise[..., of], otherwise[..., per]))


def matrix_to_link(matrix: Floats, link: Floats) -> dict[str, Floats]:
    """The two share every parameter. Give the matrices the links' vehicle-km, and what is left is due to speeds."""
    same_traffic = _tonnes(link[..., KM] * _rate(matrix, KG, KM, link))
    return {"traffic_covered": same_traffic - tonnes(matrix), "speed_averaging": tonnes(link) - same_traffic}


def link_to_eft(link: Floats, eft: Floats) -> dict[str, Floats]:
    """The two share their traffic and speeds. Carbon per litre is changed first, as in the WSP note's Table 13."""
    eft_kg_per_unit = _rate(eft, KG, UNITS, link)
    rebased = _tonnes(link[..., UNITS] * eft_kg_per_unit)
    same_fleet = _tonnes(eft[..., KM] * _rate(link, UNITS, KM, eft) * eft_kg_per_unit)
    return {
        "carbon_per_litre": rebased - tonnes(link),
        "fleet_mix": same_fleet - rebased,
        "fuel_curves": tonnes(eft) - same_fleet,
    }


def reconcile(use_by_method: Mapping[str, Floats]) -> dict[str, Floats]:
    """Tonnes by year for each of STEPS that can be had. The causes between two methods add up to their gap."""
    steps = {method: tonnes(use) for method, use in use_by_method.items()}
    if LINK in steps and MATRIX in steps:
        steps |= matrix_to_link(use_by_method[MATRIX], use_by_method[LINK])
    if LINK in steps and EFT in steps:
        steps |= link_to_eft(use_by_method[LINK], use_by_method[EFT])
    return {name: steps[name] for name in STEPS if name in steps}
