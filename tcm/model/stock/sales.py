"""Each fleet's sales by technology and buyer: what buyers choose, moved as far as the mandates require."""

from dataclasses import dataclass

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats, Grouping, Mask, ratio, sum_last_axis
from tcm.model.rules import SalesMandate
from tcm.model.stock import choice
from tcm.model.stock.costs import Costs
from tcm.model.tables import Inputs

# Meeting one mandate can take sales from another, so they are applied in turn until all hold.
MAXIMUM_ROUNDS = 200
SHARE_TOLERANCE = 1e-10


@dataclass(frozen=True)
class _Target:
    mandate: SalesMandate
    share_of_fleet: Floats  # [year, fleet]
    by_cost: Floats  # [year, technology, buyer]: how buyers would choose among the eligible on cost alone


class Sales:
    """`probability` is within a class and buyer, `fleet_share` within a fleet. Both are [year, technology, buyer]."""

    def __init__(self, inputs: Inputs, costs: Costs) -> None:
        structure = self._structure = inputs.structure
        classes, years = structure.technology_class, structure.years[:, None]
        self.annual_cost = costs.annual
        self.preference = choice.preferences(inputs, years) * choice.preference_adjustment(inputs)
        self.on_offer = choice.on_sale(inputs, years) & (inputs["preference_index"] > 0)
        choice.refuse_negative_costs(structure, self.annual_cost)
        # Where all that they prefer is gone, buyers take what is left, on cost alone.
        nothing_preferred = classes.spread(classes.sum(self.preference) == 0)
        appeal = np.where(nothing_preferred, self.on_offer, self.preference)
        self.probability = choice.probabilities(inputs, appeal, self.annual_cost)
        self.fleet_share = classes.spread(inputs["size_share"])[..., None] * costs.buyer_share * self.probability

        self._targets: list[_Target] = []
        self._shortfalls: list[Floats] = []
        for mandate in inputs.rules_of(SalesMandate):
            self._targets.append(self._target(inputs, mandate))
            self._meet_mandates()

    def _by_fleet(self, shares: Floats) -> Floats:
        return self._structure.technology_fleet.sum(sum_last_axis(shares))

    def _target(self, inputs: Inputs, mandate: SalesMandate) -> _Target:
        pool = self._by_fleet(self.fleet_share * mandate.pool)
        share = pool * mandate.share[:, None]
        if mandate.adds_to_market:
            share = np.minimum(share + self._eligible(mandate), pool) * (share > 0)
        return _Target(
            mandate, share, choice.probabilities(inputs, self.on_offer * mandate.eligible * 1.0, self.annual_cost)
        )

    def _eligible(self, mandate: SalesMandate) -> Floats:
        return self._by_fleet(self.fleet_share * (mandate.pool & mandate.eligible[:, None]))

    def _shortfall(self, target: _Target) -> Floats:
        shortfall = target.share_of_fleet - self._eligible(target.mandate)
        return np.where(shortfall > SHARE_TOLERANCE, shortfall, 0.0)

    def _meet_mandates(self) -> None:
        for _ in range(MAXIMUM_ROUNDS):
            before = self.fleet_share
            for target in self._targets:
                if self._shortfall(target).any():
                    self._convert(target)
            self._shortfalls = [self._shortfall(target) for target in self._targets]
            if not np.any(self._shortfalls) or abs(self.fleet_share - before).max() < SHARE_TOLERANCE / 100:
                break
        classes = self._structure.technology_class
        has_sales = classes.spread(classes.sum(self.fleet_share, axis=1) > 0, axis=1)
        self.probability = np.where(has_sales, classes.shares(self.fleet_share, axis=1), self.probability)

    def _convert(self, target: _Target) -> None:
        """Every class and buyer that can turns the same fraction of its other sales into eligible ones.

        Sales that count towards another mandate give way last.
        """
        classes, fleet, mandate = self._structure.technology_class, self._structure.technology_fleet, target.mandate
        eligible, others = mandate.pool & mandate.eligible[:, None], mandate.pool & ~mandate.eligible[:, None]
        spare = np.ones(self.fleet_share.shape, dtype=bool)
        for other in (each.mandate for each in self._targets):
            spare &= ~((other.share > 0)[:, None, None] & other.pool & other.eligible[:, None])
        chosen = classes.shares(self.fleet_share * eligible, axis=1)
        mix = np.where(classes.spread(classes.sum(chosen, axis=1) > 0, axis=1), chosen, target.by_cost * eligible)
        for donors in (others & spare, others):
            self._move(target, donors, classes, mix)
        for donors in (others & spare, others) if mandate.allows_size_shift else ():
            self._move(target, donors, fleet, fleet.shares(self.fleet_share * eligible, axis=1))

    def _move(self, target: _Target, donors: Mask, within: Grouping, mix: Floats) -> None:
        """Move what the target lacks from the donors to `mix`, the shares of the eligible within each group."""
        shortfall = self._shortfall(target)
        if not shortfall.any():
            return
        movable = self.fleet_share * (donors & within.spread(within.sum(mix, axis=1) > 0, axis=1))
        fraction = ratio(shortfall, self._by_fleet(movable))
        # Exactly all, or a mandate of 100% would leave the others a rounding error of sales.
        fraction = np.where(fraction > 1 - SHARE_TOLERANCE, 1.0, fraction)
        leaving = movable * self._structure.technology_fleet.spread(fraction)[..., None]
        self.fleet_share = self.fleet_share - leaving + mix * within.spread(within.sum(leaving, axis=1), axis=1)

    def is_mandated(self, year: int) -> Mask:
        """By fleet."""
        shares = np.reshape(
            [target.share_of_fleet[year] for target in self._targets], (-1, len(self._structure["fleet"]))
        )
        return np.asarray(shares.any(axis=0))

    def refuse_unmet_mandates(self, year: int, fleet_sales: Floats) -> None:
        """A fleet that buys nothing in a year has nothing to meet."""
        structure, classes = self._structure, self._structure.technology_class
        for target, shortfall in zip(self._targets, self._shortfalls, strict=True):
            is_unmet = (shortfall[year] > 0) & (fleet_sales > 0)
            if is_unmet.any():
                short = structure.class_fleet.spread(is_unmet) & classes.any(
                    np.asarray(target.mandate.pool.any(axis=-1))
                )
                lacking = short & ~classes.any(self.on_offer[year] & target.mandate.eligible)
                names = ", ".join(structure["vehicle_class"]["vehicle_class"][lacking if lacking.any() else short])
                reason = "has no such technology on sale" if lacking.any() else "cannot also meet the other mandates"
                raise InputError(
                    f"Measure {target.mandate.name} cannot be met in {structure.years[year]}: vehicle class {names} "
                    f"{reason}. Lower the share, start later, or change the selection."
                )
