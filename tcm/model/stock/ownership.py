"""Household car ownership, Equations 3 to 10. Shares are [ownership level, location]."""

import numpy as np

from tcm.model.arrays import Floats, ratio
from tcm.model.tables import Inputs, Output


def total_cars(household_share: Floats, households: Floats) -> float:
    """Equation 3. The levels are cumulative, so a two-car household is counted in two of them."""
    return float((household_share * households).sum())


def first_car_saturation(base_saturation: Floats, driving_age_ratio: float) -> Floats:
    """Equation 4."""
    return base_saturation * driving_age_ratio


def urban_second_car_saturation(base_saturation: float, multi_person_ratio: float, parking_ratio: float) -> float:
    """Equation 5."""
    return base_saturation * multi_person_ratio * parking_ratio


def non_urban_second_car_saturation(
    base_saturation: float, multi_person_ratio: float, base_public_km: float, public_km: float
) -> float:
    """Equation 6: more bus and rail travel outside towns means fewer second cars."""
    return base_saturation * multi_person_ratio * float(ratio(base_public_km, public_km, otherwise=1.0))


def mean_saturation(saturation: Floats, households: Floats) -> Floats:
    """Equation 7, which is also f7 of Equation 9: the mean over locations."""
    return np.asarray(saturation @ households / households.sum())


def third_car_saturation(base_saturation: Floats) -> Floats:
    """Equation 8: it does not change."""
    return base_saturation


def ownership_elasticity(base_elasticity: float, spread: float, saturation: Floats, households: Floats) -> Floats:
    """e of Equation 9, with `base_elasticity` for e0 and `spread` for g."""
    mean = mean_saturation(saturation, households)[..., None]
    return base_elasticity * (1 + spread * (ratio(saturation, mean, otherwise=1.0) - 1))


def ownership_constant(saturation: Floats, share: Floats, affordability: float, elasticity: Floats) -> Floats:
    """f5 of Equation 9, from the base year's values, so that the curve passes through the observed shares."""
    return np.asarray((saturation / share - 1) * affordability**elasticity)


def first_or_second_car_share(saturation: Floats, affordability: float, elasticity: Floats, constant: Floats) -> Floats:
    """Equation 9. Affordability is household income over the price of a new car."""
    pull = affordability**elasticity
    return np.asarray(saturation * pull / (pull + constant))


def third_car_share(
    saturation: Floats, last_share: Floats, second_car_gap: float, last_second_car_gap: float
) -> Floats:
    """Equation 10. A gap is saturation less share, for second cars outside towns. With no gap, nothing moves."""
    closing = ratio(second_car_gap, last_second_car_gap, otherwise=1.0)
    return np.asarray(saturation + (last_share - saturation) * closing)


class Ownership:
    """The equations above, stepped through the years."""

    def __init__(self, inputs: Inputs, gdp_ratio: Floats, household_ratio: Floats) -> None:
        self._base_saturation = inputs["base_saturation"]
        self._base_share = inputs["base_household_share"]
        self._elasticity = float(inputs["ownership_elasticity"])
        self._spread = float(inputs["ownership_elasticity_spread"])
        self._driving_age, self._multi_person, self._parking = (
            ratio(inputs[name], inputs[name][0])
            for name in ("driving_age_share", "multi_person_share", "parking_index")
        )
        self._public_weight = inputs["public_transport_weight"]
        urban = inputs["urban_household_share"]
        self._households = inputs["households"][:, None] * np.stack([urban, 1 - urban], axis=1)
        self._income = _household_income(inputs, gdp_ratio / household_ratio)

        shape = inputs.structure.shape(("year", "ownership_level", "location"))
        self._saturations, self._shares, self._prices = np.zeros(shape), np.zeros(shape), np.zeros(shape[0])
        self._unbounded_third_share = self._base_share[2]

    def step(self, year: int, journey_km: Floats, car_price: float) -> float:
        """The cars that households want in the year at this position."""
        public_km = float(journey_km @ self._public_weight)
        if year == 0:
            self._base_public_km = public_km
        saturation = self._saturations[year] = self._saturation(year, public_km)
        self._prices[year] = car_price
        affordability = self._income[year] / car_price
        elasticity = ownership_elasticity(self._elasticity, self._spread, saturation[:2], self._households[year])
        if year == 0:
            self._constant = ownership_constant(saturation[:2], self._base_share[:2], affordability, elasticity)
        share = self._shares[year]
        share[:2] = first_or_second_car_share(saturation[:2], affordability, elasticity, self._constant)
        if year > 0:
            last_gap, gap = (self._saturations[at, 1, 1] - self._shares[at, 1, 1] for at in (year - 1, year))
            self._unbounded_third_share = third_car_share(saturation[2], self._unbounded_third_share, gap, last_gap)
        # Bounding the recursion itself would turn a passing shock into a lasting one.
        share[2] = np.clip(self._unbounded_third_share, 0.0, share[1])
        return total_cars(share, self._households[year])

    def _saturation(self, year: int, public_km: float) -> Floats:
        base, multi_person = self._base_saturation, self._multi_person[year]
        first = np.minimum(first_car_saturation(base[0], self._driving_age[year]), 1.0)
        second = [
            urban_second_car_saturation(base[1, 0], multi_person, self._parking[year]),
            non_urban_second_car_saturation(base[1, 1], multi_person, self._base_public_km, public_km),
        ]
        return np.array([first, np.minimum(second, first), third_car_saturation(base[2])])

    def output(self) -> Output:
        return Output(
            {
                "household_income": self._income[:, None, None],
                "car_price": self._prices[:, None, None],
                "saturation": self._saturations,
                "household_share": self._shares,
                "cars": self._shares * self._households[:, None, :],
            }
        )


def _household_income(inputs: Inputs, gdp_per_household_ratio: Floats) -> Floats:
    """The given series, and after it growth in step with GDP per household."""
    years = inputs.structure.years
    projected = years > max(float(inputs["income_given_until_year"]), years[0])
    given = inputs["household_income"]
    growth = np.cumprod(np.where(projected, gdp_per_household_ratio, 1.0))
    return np.where(projected, given[~projected][-1] * growth, given)
