"""The vehicle stock, one year at a time."""

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats, ratio
from tcm.model.fuels import describe_fuels
from tcm.model.methods import methods_of
from tcm.model.rules import ScrappageScheme, TrafficBan
from tcm.model.stock import choice
from tcm.model.stock.costs import IS_FLEET_BUYER, share_still_held, vehicle_costs
from tcm.model.stock.fleet_size import FleetSize
from tcm.model.stock.ownership import Ownership
from tcm.model.stock.parc import Parc
from tcm.model.stock.sales import Sales
from tcm.model.stock.scrappage import new_vehicles, scrappage_by_age, steady_age_shares
from tcm.model.stock.traffic import (
    after_ban,
    decayed_mileage,
    felt_cost,
    mileage_weight,
    relative_cost,
    traffic_pro_rata,
)
from tcm.model.tables import Inputs, Output, Outputs


class StockProjection:
    def __init__(self, inputs: Inputs, gdp_ratio: Floats, household_ratio: Floats) -> None:
        structure = self._structure = inputs.structure
        self._inputs = inputs
        self._size = FleetSize(inputs)
        self._is_household_car = structure.technology_fleet.spread(self._size.follows["ownership"])
        self._ownership = Ownership(inputs, gdp_ratio, household_ratio) if self._is_household_car.any() else None
        self._scrappage = scrappage_by_age(inputs)
        self._ages = np.arange(self._scrappage.shape[1])
        self._mileage_weight = mileage_weight(
            self._ages[:, None] * 1.0, inputs["mileage_decline"], inputs["service_life_years"][:, None, :]
        ) * decayed_mileage(self._ages[:, None] * 1.0, inputs["mileage_decay"])
        self.parc = Parc(inputs, self._scrappage, self._mileage_weight) if self._size.follows["sales"].any() else None
        self._size_share = inputs["size_share"]

        # Buyers expect a set distance, so no choice depends on demand and all years are worked at once.
        costs = self._costs = vehicle_costs(
            inputs, describe_fuels(inputs), self._size.annual_km, self._size.segment_mix
        )
        self._sales = Sales(inputs, costs)
        self._sales_share = self._sales.fleet_share.sum(axis=-1)
        self._schemes, self._bans = inputs.rules_of(ScrappageScheme), inputs.rules_of(TrafficBan)
        self._price, self._capital, self._fixed = map(
            costs.over_buyers, (costs.purchase_price, costs.capital, costs.fixed)
        )

        # A fleet buyer weighs company car tax in full, but it stops when the vehicle is sold on.
        self._company_tax = costs.over_buyers(inputs["company_car_tax"][..., None] * IS_FLEET_BUYER)
        self._still_held = share_still_held(self._ages * 1.0, inputs["company_car_years"])

        by_technology = structure.shape(("year", "technology"))
        self._vehicles = np.zeros((by_technology[0], len(self._ages), by_technology[1]))
        self._km = np.zeros_like(self._vehicles)
        self._scrapped, self._technology_km = np.zeros(by_technology), np.zeros(by_technology)
        self._scrapped_early, self._incentives = np.zeros(by_technology), np.zeros(by_technology)
        self._cost_per_km, self._consumption_index = np.zeros(by_technology), np.ones(by_technology)
        self._operation_km = np.zeros(structure.shape(("year", "operation")))
        self._cost_per_unit = np.zeros(structure.shape(("year", "mode")))
        self._relative_cost = np.ones_like(self._cost_per_unit)
        self._last_fleet_cost: Floats = np.zeros(len(structure["fleet"]))

    def step(self, year: int, journey_km: Floats) -> Floats:
        """Meet the demand of the year at this position. Returns the change in cost by mode."""
        if year:
            self._scrap(year)
        if self.parc:
            vehicles = self.parc.vehicles(year, journey_km, self._structure.technology_fleet.sum(self._vehicles[year]))
            self._size.allocate(year, self.parc.allocation(year, vehicles), vehicles.sum(axis=0))
        segment_km = self._size.traffic(year, journey_km)
        fleet_km = segment_km.sum(axis=-1)
        household_cars = self._ownership.step(year, journey_km, self._car_price(year)) if self._ownership else 0.0
        if year == 0:
            nothing = np.zeros_like(fleet_km)
            self._start(self._size.step(year, fleet_km, household_cars, nothing, nothing))
        else:
            self._buy(year, fleet_km, household_cars)
        self._share_traffic(year, fleet_km, segment_km)
        return self._feed_back(year, journey_km)

    def _car_price(self, year: int) -> float:
        """Last year's prices, weighted by last year's traffic, less its scrappage incentives per car sold."""
        last, is_car = max(year - 1, 0), self._is_household_car
        # The first year has only its sales to go by.
        weights = self._technology_km[last] * is_car
        weights = weights if weights.any() else self._sales_share[last] * is_car
        price = float(ratio(weights @ self._price[last], weights.sum()))
        incentive = float(ratio(self._incentives[last] @ is_car, self._vehicles[last, 0] @ is_car))
        # A rebate can make a car free, but ownership is only defined for a price above zero.
        return max(price - incentive, 1.0)

    def _start(self, required: Floats) -> None:
        structure, scrappage = self._structure, self._scrappage[0]
        by_fleet = required * steady_age_shares(scrappage, self._inputs["past_sales_growth"])
        if self.parc:
            by_fleet = np.where(self.parc.follows, self.parc.first_vehicles, by_fleet)
        by_class = structure.class_fleet.spread(by_fleet) * self._size_share[0]
        probability = choice.past_probabilities(self._inputs, self._sales.annual_cost[0], len(self._ages))
        vehicles = self._vehicles[0] = choice.new_vehicles_by_technology(
            structure.technology_class.spread(by_class), (probability * self._costs.buyer_share[0]).sum(axis=-1)
        )
        for age in self._ages:
            choice.refuse_empty_classes(self._inputs, structure.years[0] - age, by_class[age], vehicles[age] > 0)
        lost_per_survivor = structure.technology_fleet.spread(ratio(scrappage, 1 - scrappage))
        self._scrapped[0] = (vehicles * lost_per_survivor).sum(axis=0)

    def _scrap(self, year: int) -> None:
        fleet = self._structure.technology_fleet
        a_year_younger = self._vehicles[year - 1, :-1]
        leaving = a_year_younger * fleet.spread(self._scrappage[year, 1:])
        for scheme in self._schemes:
            qualifies = (self._ages[1:, None] >= scheme.minimum_age_years) & scheme.eligible
            early = (a_year_younger - leaving) * qualifies * scheme.take_up[year]
            leaving = np.minimum(leaving + early, a_year_younger)
            self._scrapped_early[year] += early.sum(axis=0)
            self._incentives[year] += early.sum(axis=0) * scheme.incentive[year]
        self._vehicles[year, 1:] = a_year_younger - leaving
        self._scrapped[year] = leaving.sum(axis=0)

    def _buy(self, year: int, fleet_km: Floats, household_cars: float) -> None:
        structure, fleet = self._structure, self._structure.technology_fleet
        last_total, scrapped = fleet.sum(self._vehicles[year - 1, :-1].sum(axis=0)), fleet.sum(self._scrapped[year])
        required = self._size.step(year, fleet_km, household_cars, last_total - scrapped, scrapped)
        fleet_sales = new_vehicles(required, last_total, scrapped)
        wanted = structure.class_fleet.spread(fleet_sales) * self._size_share[year]
        choice.refuse_empty_classes(self._inputs, structure.years[year], wanted, self._sales.on_offer[year])
        self._sales.refuse_unmet_mandates(year, fleet_sales)
        self._vehicles[year, 0] = choice.new_vehicles_by_technology(fleet.spread(fleet_sales), self._sales_share[year])

    def _share_traffic(self, year: int, fleet_km: Floats, segment_km: Floats) -> None:
        structure, fleet = self._structure, self._structure.technology_fleet
        weighted = self._vehicles[year] * fleet.spread(self._mileage_weight[year]) * self._inputs["mileage_index"]
        fleet_weight = fleet.sum(weighted.sum(axis=0))
        stranded = structure["fleet"]["fleet"][(fleet_km > 0) & (fleet_weight == 0)]
        if len(stranded):
            raise InputError(
                f"Fleet {', '.join(stranded)} has traffic but no vehicles in {structure.years[year]}. "
                "Give it vehicles, or a ceiling in input_maximum_annual_km."
            )
        self._km[year] = traffic_pro_rata(fleet.spread(fleet_km), weighted, fleet.spread(fleet_weight))
        self._technology_km[year] = self._km[year].sum(axis=0)
        segment_share = structure.by_operation(ratio(segment_km, fleet_km[:, None]))
        self._operation_km[year] = structure.operation_technology.spread(self._technology_km[year]) * segment_share
        for ban in (ban for ban in self._bans if ban.share[year]):
            self._operation_km[year] = after_ban(structure, ban, year, self._operation_km[year])
            moved_km = structure.operation_technology.sum(self._operation_km[year])
            self._km[year] *= ratio(moved_km, self._technology_km[year])
            self._technology_km[year] = moved_km

    def _feed_back(self, year: int, journey_km: Floats) -> Floats:
        structure, costs, km = self._structure, self._costs, self._technology_km[year]
        vintage = np.maximum(year - self._ages, 0)

        def as_bought(by_year_of_sale: Floats) -> Floats:
            return ratio(np.einsum("at,at->t", self._km[year], by_year_of_sale[vintage]), km, by_year_of_sale[year])

        self._consumption_index[year] = as_bought(costs.consumption_index)
        fuel = costs.fuel_at_rated_consumption[year] * self._consumption_index[year]
        fixed = self._fixed[year] - self._company_tax[year] * (1 - ratio(self._still_held @ self._km[year], km))
        annual = as_bought(self._capital) + fixed + fuel + costs.road_charges[year]
        self._cost_per_km[year] = ratio(annual, structure.technology_fleet.spread(self._size.annual_km[year]))
        fleet = structure.technology_fleet
        carried, mode = self._size.carried(year, journey_km).sum(axis=-1), structure.fleet_mode
        self._cost_per_unit[year] = ratio(mode.sum(fleet.sum(km * self._cost_per_km[year])), mode.sum(carried))
        running = fuel + costs.road_charges[year] + self._inputs["parking_charge"][year]
        felt = felt_cost(annual, running, structure.technology_mode.spread(self._inputs["standing_cost_weight"]))
        spending = fleet.sum(km * ratio(felt, fleet.spread(self._size.annual_km[year])))
        # Last year's costs are weighted by this year's demand, so that a change of mix is not taken for one of price.
        at_last_costs = np.where(self._last_fleet_cost > 0, self._last_fleet_cost * carried, spending)
        self._relative_cost[year] = relative_cost(mode.sum(spending), mode.sum(at_last_costs))
        self._last_fleet_cost = ratio(spending, carried)
        return np.asarray(self._relative_cost[year])

    def outputs(self) -> Outputs:
        fleet = self._structure.technology_fleet
        total, new = self._vehicles.sum(axis=1), self._vehicles[:, 0]
        in_stock = (total > 0) | (self._scrapped > 0)
        vehicles_by_age, km_by_age = (by_age.transpose(0, 2, 1) for by_age in (self._vehicles, self._km))
        fleet_km, fleet_total = fleet.sum(self._technology_km), fleet.sum(total)
        running = {"mean_consumption_index": self._consumption_index}
        priced: dict[str, Output] = {}
        if methods_of(self._inputs).has_costs:
            running["cost_per_km"] = self._cost_per_km
            costs = {"cost_per_unit": self._cost_per_unit, "relative_cost": self._relative_cost}
            priced = {"interface_vsm_choice": self._choices(new), "interface_vsm_relative_cost": Output(costs)}
        return {
            **({"interface_vsm_ownership": self._ownership.output()} if self._ownership else {}),
            "interface_vsm_fleet": Output(
                {
                    "vehicle_km": fleet_km,
                    "vehicles_by_rule": self._size.by_rule,
                    "required_vehicles": self._size.required,
                    "total_vehicles": fleet_total,
                    "km_per_vehicle": ratio(fleet_km, fleet_total),
                }
            ),
            "interface_vsm_num_veh": Output(
                {"number_of_vehicles": np.stack([new, self._scrapped, total], axis=-1)}, in_stock[..., None]
            ),
            "interface_vsm_scrappage_scheme": Output(
                {"scrapped_early": self._scrapped_early, "incentives": self._incentives}, self._scrapped_early > 0
            ),
            "interface_vsm_stock_by_age": Output(
                {"vehicles": vehicles_by_age, "vehicle_km": km_by_age}, vehicles_by_age > 0
            ),
            "interface_vsm_veh_km": Output({"vehicle_km": self._operation_km}, self._operation_km > 0),
            "interface_vsm_running_cost": Output(running, total > 0),
            **priced,
        }

    def _choices(self, new: Floats) -> Output:
        costs, sales = self._costs, self._sales
        for_sale = choice.on_sale(self._inputs, self._structure.years[:, None])
        columns = {
            "purchase_price": costs.purchase_price,
            "capital_cost": costs.capital,
            "fixed_cost": costs.fixed,
            "fuel_cost": costs.fuel[..., None],
            "road_charge_cost": costs.road_charges[..., None],
            "annual_cost": sales.annual_cost,
            "current_preference": sales.preference[..., None],
            "probability": sales.probability,
            "new_vehicles": ratio(new, self._sales_share)[..., None] * sales.fleet_share,
        }
        return Output(columns, for_sale[..., None] & (costs.buyer_share > 0))
