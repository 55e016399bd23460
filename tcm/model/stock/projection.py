"""The vehicle stock, one year at a time."""

import numpy as np

from tcm.errors import InputError
from tcm.model.arrays import Floats, ratio, sum_last_axis
from tcm.model.fuels import describe_fuels
from tcm.model.methods import methods_of
from tcm.model.rules import ScrappageScheme, TrafficBan
from tcm.model.stock import choice
from tcm.model.stock.cohorts import Cohorts
from tcm.model.stock.costs import vehicle_costs
from tcm.model.stock.feedback import CostFeedback
from tcm.model.stock.fleet_size import FleetSize
from tcm.model.stock.ownership import Ownership
from tcm.model.stock.parc import Parc
from tcm.model.stock.sales import Sales
from tcm.model.stock.scrappage import new_vehicles, scrappage_by_age, steady_age_shares
from tcm.model.stock.traffic import after_bans, decayed_mileage, mileage_weight, traffic_pro_rata
from tcm.model.tables import Inputs, Output, OutputOnDemand, Outputs


class StockProjection:
    def __init__(self, inputs: Inputs, gdp_ratio: Floats, household_ratio: Floats) -> None:
        structure = self._structure = inputs.structure
        self._inputs = inputs
        self._size = FleetSize(inputs)
        self._is_household_car = structure.technology_fleet.spread(self._size.follows["ownership"])
        self._ownership = Ownership(inputs, gdp_ratio, household_ratio) if self._is_household_car.any() else None
        self._scrappage = scrappage_by_age(inputs)
        ages = np.arange(self._scrappage.shape[1] * 1.0)[:, None]
        self._mileage_weight = mileage_weight(
            ages, inputs["mileage_decline"], inputs["service_life_years"][:, None, :]
        ) * decayed_mileage(ages, inputs["mileage_decay"])
        self.parc = Parc(inputs, self._scrappage, self._mileage_weight) if self._size.follows["sales"].any() else None
        self._size_share, self._mileage_index = inputs["size_share"], inputs["mileage_index"]

        # Buyers expect a set distance, so no choice depends on demand and all years are worked at once.
        costs = self._costs = vehicle_costs(
            inputs, describe_fuels(inputs), self._size.annual_km, self._size.segment_mix
        )
        self._sales = Sales(inputs, costs)
        self._sales_share = sum_last_axis(self._sales.fleet_share)
        self._has_offer = structure.technology_class.any(self._sales.on_offer)
        self._schemes, self._bans = inputs.rules_of(ScrappageScheme), inputs.rules_of(TrafficBan)
        self._price = costs.over_buyers(costs.purchase_price)

        by_technology = np.zeros((7, *structure.shape(("year", "technology"))))
        self._new, self._scrapped, self._total, self._technology_km = by_technology[:4]
        self._scrapped_early, self._incentives, self._km_before_bans = by_technology[4:]
        self._operation_km = np.zeros(structure.shape(("year", "operation")))
        self._carried_km = np.zeros(structure.shape(("year", "fleet")))

    def step(self, year: int, journey_km: Floats) -> Floats:
        """Meet the demand of the year at this position. Returns the change in cost by mode."""
        if year:
            self._scrap(year)
        if self.parc:
            vehicles = self.parc.first_vehicles
            if year:
                vehicles = self.parc.vehicles(year, journey_km, self._cohorts.sum(self._cohorts.vehicles))
            self._size.allocate(year, self.parc.allocation(year, vehicles), vehicles.sum(axis=0))
        carried_km = self._size.carried(year, journey_km)
        segment_km = self._size.traffic(year, carried_km)
        fleet_km, self._carried_km[year] = segment_km.sum(axis=-1), carried_km.sum(axis=-1)
        household_cars = self._ownership.step(year, journey_km, self._car_price(year)) if self._ownership else 0.0
        if year == 0:
            nothing = np.zeros_like(fleet_km)
            self._start(self._size.step(year, fleet_km, household_cars, nothing, nothing))
        else:
            self._buy(year, fleet_km, household_cars)
        self._total[year] = self._cohorts.technology.sum(self._cohorts.vehicles)
        cohort_km = self._share_traffic(year, fleet_km, segment_km)
        self._cohorts.record(cohort_km)
        return self._feedback.step(year, cohort_km, self._technology_km[year], self._carried_km[year])

    def _car_price(self, year: int) -> float:
        """Last year's prices, weighted by last year's traffic, less its scrappage incentives per car sold."""
        last, is_car = max(year - 1, 0), self._is_household_car
        # A zone changes who drives, and not what a car costs.
        weights = self._km_before_bans[last] * is_car
        # The first year has only its sales to go by.
        weights = weights if weights.any() else self._sales_share[last] * is_car
        price = float(ratio(weights @ self._price[last], weights.sum()))
        incentive = float(ratio(self._incentives[last] @ is_car, self._new[last] @ is_car))
        # A rebate can make a car free, but ownership is only defined for a price above zero.
        return max(price - incentive, 1.0)

    def _start(self, required: Floats) -> None:
        structure, scrappage = self._structure, self._scrappage[0]
        by_fleet = required * steady_age_shares(scrappage, self._inputs["past_sales_growth"])
        if self.parc:
            by_fleet = np.where(self.parc.follows, self.parc.first_vehicles, by_fleet)
        by_class = structure.class_fleet.spread(by_fleet) * self._size_share[0]
        probability = choice.past_probabilities(self._inputs, self._sales.annual_cost[0], len(scrappage))
        vehicles = choice.new_vehicles_by_technology(
            structure.technology_class.spread(by_class), sum_last_axis(probability * self._costs.buyer_share[0])
        )
        unmet = (by_class > 0) & ~structure.technology_class.any(vehicles > 0)
        for age in np.flatnonzero(unmet.any(axis=1)):
            choice.refuse_empty_classes(structure, structure.years[0] - age, unmet[age])
        self._sales.refuse_unmet_mandates(0, by_fleet[0])
        mandated = structure.technology_fleet.spread(by_fleet[0]) * self._sales_share[0]
        vehicles[0] = np.where(structure.technology_fleet.spread(self._sales.is_mandated(0)), mandated, vehicles[0])
        lost_per_survivor = structure.technology_fleet.spread(ratio(scrappage, 1 - scrappage))
        self._new[0], self._scrapped[0] = vehicles[0], (vehicles * lost_per_survivor).sum(axis=0)
        self._cohorts = Cohorts(vehicles, self._sales_share > 0, structure.technology_fleet)
        self._feedback = CostFeedback(self._inputs, self._costs, self._cohorts, self._size.annual_km)

    def _scrap(self, year: int) -> None:
        cohorts = self._cohorts
        cohorts.grow_older()
        leaving = cohorts.vehicles * cohorts.spread(self._scrappage[year])
        for scheme in self._schemes:
            qualifies = (cohorts.age >= scheme.minimum_age_years) & cohorts.technology.spread(scheme.eligible)
            early = (cohorts.vehicles - leaving) * qualifies * scheme.take_up[year]
            leaving = np.minimum(leaving + early, cohorts.vehicles)
            self._scrapped_early[year] += cohorts.technology.sum(early)
            self._incentives[year] += cohorts.technology.sum(early) * scheme.incentive[year]
        cohorts.vehicles -= leaving
        self._scrapped[year] = cohorts.technology.sum(leaving)

    def _buy(self, year: int, fleet_km: Floats, household_cars: float) -> None:
        structure, fleet = self._structure, self._structure.technology_fleet
        last_total, scrapped = fleet.sum(self._total[year - 1]), fleet.sum(self._scrapped[year])
        required = self._size.step(year, fleet_km, household_cars, last_total - scrapped, scrapped)
        fleet_sales = new_vehicles(required, last_total, scrapped)
        wanted = structure.class_fleet.spread(fleet_sales) * self._size_share[year]
        choice.refuse_empty_classes(structure, structure.years[year], (wanted > 0) & ~self._has_offer[year])
        self._sales.refuse_unmet_mandates(year, fleet_sales)
        self._new[year] = choice.new_vehicles_by_technology(fleet.spread(fleet_sales), self._sales_share[year])
        self._cohorts.add_sales(self._new[year])

    def _share_traffic(self, year: int, fleet_km: Floats, segment_km: Floats) -> Floats:
        """Returns the traffic of each cohort."""
        structure, cohorts = self._structure, self._cohorts
        technology, fleet = cohorts.technology, structure.technology_fleet
        by_age = cohorts.vehicles * cohorts.spread(self._mileage_weight[year])
        weighted = technology.sum(by_age) * self._mileage_index
        fleet_weight = fleet.sum(weighted)
        stranded = structure["fleet"]["fleet"][(fleet_km > 0) & (fleet_weight == 0)]
        if len(stranded):
            raise InputError(
                f"Fleet {', '.join(stranded)} has traffic but no vehicles in {structure.years[year]}. "
                "Give it vehicles, or a ceiling in input_maximum_annual_km."
            )
        km_per_weight = traffic_pro_rata(fleet.spread(fleet_km), self._mileage_index, fleet.spread(fleet_weight))
        cohort_km = by_age * technology.spread(km_per_weight)
        self._technology_km[year] = self._km_before_bans[year] = technology.sum(cohort_km)
        segment_share = structure.by_operation(ratio(segment_km, fleet_km[:, None]))
        self._operation_km[year] = structure.operation_technology.spread(self._technology_km[year]) * segment_share
        if bans := [ban for ban in self._bans if ban.share[year]]:
            self._operation_km[year] = after_bans(structure, bans, year, self._operation_km[year])
            moved_km = structure.operation_technology.sum(self._operation_km[year])
            cohort_km *= technology.spread(ratio(moved_km, self._technology_km[year]))
            self._technology_km[year] = moved_km
        return np.asarray(cohort_km)

    def outputs(self) -> Outputs:
        structure, feedback, total, new = self._structure, self._feedback, self._total, self._new
        in_stock = (total > 0) | (self._scrapped > 0)
        fleet_km, fleet_total = map(structure.technology_fleet.sum, (self._technology_km, total))
        running = {"mean_consumption_index": feedback.consumption_index}
        priced: dict[str, Output] = {}
        if methods_of(self._inputs).has_costs:
            running["cost_per_km"] = feedback.cost_per_km
            spending = structure.technology_mode.sum(self._technology_km * feedback.cost_per_km)
            costs = {
                "cost_per_unit": ratio(spending, structure.fleet_mode.sum(self._carried_km)),
                "relative_cost": feedback.relative_cost,
            }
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
            "interface_vsm_stock_by_age": OutputOnDemand(self._cohorts.output),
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
