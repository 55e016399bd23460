import numpy as np
from numpy import array
from pytest import approx

from tcm.model.arrays import Grouping
from tcm.model.lifecycle import equations


def test_equation_33_voc_species():
    assert equations.voc_species_t(array([200.0, 10.0]), array([0.04, 0.07])) == approx(array([[8, 14], [0.4, 0.7]]))


def test_equation_34_vehicles_maintained():
    assert equations.vehicles_maintained(1000, 0.25) == 250


def test_equation_35_infrastructure_is_shared_by_traffic_within_its_segment():
    # 100 km shared 30:10 on the first segment, and 7 km for the only user of the second.
    segment = Grouping(array([0, 1, 0]), 2)
    assert equations.infrastructure_pro_rata(array([100.0, 7.0]), array([30.0, 5.0, 10.0]), segment) == approx(
        [75, 7, 25]
    )


def test_equation_36_material_demand():
    # Steel and rubber for 10 new vehicles, 100 services and 2 km: 8000 + 500 + 40,000 and 400 + 700 + 0.
    kg = equations.material_demand_kg(array([10, 100, 2]), array([[800, 40], [5, 7], [20000, 0]]))
    assert kg.sum(axis=0) == approx([48500, 1100])


def test_equation_37_energy_demand():
    # Fuel burnt, then 10 made, 100 serviced, 8 scrapped and 2 km built: 1000 + 500 + 200 + 40 + 600
    process = equations.process_energy_mj(array([10, 100, 8, 2]), array([[50], [2], [5], [300]]))
    assert equations.total_energy_demand_mj(1000, process.sum()) == 2340


def test_equation_38_material_supply():
    # The guide's unalloyed steel and aluminium: 800 x 1610 + 100 x 9970. A second pollutant: 800 x 2 + 100 x 10.
    assert equations.material_supply_g(array([800, 100]), array([[1610, 2], [9970, 10]])) == approx([2285000, 2600])


def test_equation_39_fuel_supply():
    # Table 14's CNG and hydrogen, a TJ and two: 5170 kg + 16,000 kg
    assert equations.fuel_supply_g(array([1e6, 2e6]), array([[5.17], [8.0]])) == approx([21.17e6])


def test_equation_40_indirect_emissions():
    # 10 vehicles x 300 g on site + 2000 g in materials + 500 g in energy
    assert equations.indirect_emissions_g(array([10]), array([300]), 2000, 500) == approx(array([[5500]]))


def test_equation_41_total_emissions():
    assert equations.total_emissions(120, 35) == 155


def test_equation_42_primary_energy_of_fuels():
    # Oil: 100 x 1.2. Gas: 100 x 0.1 + 50 x 1.15.
    assert equations.primary_energy_mj(array([100, 50]), array([[1.2, 0.1], [0, 1.15]])) == approx([120, 67.5])


def test_equation_42_primary_energy_of_electricity():
    # Coal: 0.3 x 3 / 0.9. Gas: 0.7 x 1.8 / 0.9.
    delivered = equations.per_unit_delivered(array([[0.3, 0.7]]), np.diag([3, 1.8]), array([0.1]))
    assert delivered == approx(array([[1, 1.4]]))


def test_equation_43_land_use():
    assert equations.land_use_m2(array([3.0]), array([20000, 5000])) == approx(array([[60000, 15000]]))


def test_equation_44_exposure():
    # 0.2 + 0.8 x 3000 / 1000
    assert equations.exposure_factor(3000, 1000, 0.8) == approx(2.6)


def test_equation_44_direct_emission_cost():
    # 10 x 2 x 1000 + 1 x 2.6 x 50,000
    assert equations.direct_emission_cost(array([10, 1]), array([2, 2.6]), array([1000, 50000])) == approx(150000)


def test_equation_45_indirect_emission_cost():
    assert equations.indirect_emission_cost(array([10, 1]), array([1000, 50000])) == 60000


def test_equation_46_accident_cost():
    # Per billion km: 200 x 5000 + 3 x 2,000,000 + 40 x 250,000 + 250 x 20,000 = 22 million
    rates = array([200, 3, 40, 250]) / 1e9
    assert equations.accident_cost(2e9, rates, array([5e3, 2e6, 2.5e5, 2e4])) == approx(44e6)


def test_equation_47_total_external_cost_includes_noise():
    assert equations.total_external_cost(1000, 200, 30, 4) == 1234


def test_equation_48_impact_indicator():
    # Table 15: 1000 + 10 x 23 + 2 x 296. A second indicator weighs only the last pollutant.
    potentials = array([[1, 23, 296], [0, 0, 0.27]])
    assert equations.impact_indicator(array([1000, 10, 2]), potentials) == approx([1822, 0.54])
