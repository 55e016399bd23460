"""The few policies that are not a change to an input, and so need a mechanism in the model.

A path is an array by year, zero wherever the rule has no effect. `name` is for messages.
"""

from dataclasses import dataclass

from tcm.model.arrays import Floats, Mask


@dataclass(frozen=True)
class SalesMandate:
    """In each fleet, `share` of the sales in `pool` [technology, buyer] are `eligible` [technology]."""

    name: str
    pool: Mask
    eligible: Mask
    share: Floats
    adds_to_market: bool = False
    allows_size_shift: bool = False


@dataclass(frozen=True)
class ScrappageScheme:
    """Each year `take_up` of the `eligible` [technology] vehicles of at least that age are paid to be scrapped."""

    name: str
    eligible: Mask
    minimum_age_years: int
    take_up: Floats
    incentive: Floats


@dataclass(frozen=True)
class TrafficBan:
    """`share` of the traffic of the `excluded` [operation] passes to the rest of its fleet on the same segment."""

    name: str
    excluded: Mask
    share: Floats


@dataclass(frozen=True)
class ModeShift:
    """`share` of the demand of `origin` [journey] moves to `destination` [journey], or with none, is not made."""

    name: str
    origin: Mask
    destination: Mask | None
    share: Floats


Rule = SalesMandate | ScrappageScheme | TrafficBan | ModeShift
