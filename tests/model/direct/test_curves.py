import numpy as np
import pytest
from pytest import approx

from tcm.model.direct.curves import curve_values, polynomial_factor, rational_factor
from tests.model.cells import changed, rerun

# The curves of the EMEP/EEA guidebook (1.A.3.b.i-iv, Appendix 4) at 20, 50 and 90 km/h, in g or MJ per km,
# as evaluated apart from this code. The truck's curves end at 85 km/h.
CHECK_VALUES = [
    ("car_medium-petrol-pre_euro", "nox", [1.7736, 2.319, 3.2534]),
    ("car_small-petrol-pre_euro", "co", [17.097, 7.26973, 4.21366]),
    ("car_medium-petrol-euro1", "nox", [0.362179, 0.258739, 0.382899]),
    ("car_medium-petrol-euro4", "nox", [0.0775551, 0.0450651, 0.0216251]),
    ("car_medium-petrol-euro4", "energy", [3.55718, 2.45844, 2.35082]),
    ("car_medium-diesel-euro5", "pm", [0.00348549, 0.00212076, 0.0015857]),
    ("car_medium-diesel-euro6", "nox", [0.650786, 0.442159, 0.41191]),
    ("car_medium-diesel-euro6d", "nox", [0.0632066, 0.042944, 0.0400062]),
    ("van-diesel-euro6d", "nox", [0.0981297, 0.08394, 0.106249]),
    ("truck_heavy-diesel-euro5", "nox", [11.0872, 3.61898, 1.26762]),
    ("truck_heavy-diesel-euro5", "energy", [18.6758, 11.2788, 9.13251]),
    ("electric", "energy", [0.990787, 0.927289, 1.28598]),
]
CURVE = "car_medium-diesel-euro5"


def values(inputs, curve, quantity, speeds, road_type="rural"):
    axes = {"curve": curve, "quantity": quantity, "road_type": road_type}
    position = tuple(inputs.structure[axis].positions[label] for axis, label in axes.items())
    return curve_values(inputs, np.array(speeds, dtype=float))[position]


def with_polynomial(inputs, quantity, *coefficients):
    columns = {f"c{power}": 0.0 for power in range(10)} | {f"c{power}": c for power, c in enumerate(coefficients)}
    for name, value in (columns | {"polynomial_min_speed_kmh": 10.0, "polynomial_max_speed_kmh": 100.0}).items():
        inputs = changed(inputs, name, value, curve=CURVE, quantity=quantity, road_type="all")
    return inputs


def test_equation_32_polynomial():
    # 200 - 3 x 50 + 0.02 x 2500
    assert polynomial_factor(50.0, [200, -3, 0.02]) == approx(100)


def test_equation_32_has_ten_coefficients():
    # 1 + 2x2 + 3x4 + ... + 10x512 = 9 x 1024 + 1
    assert polynomial_factor(2.0, range(1, 11)) == 9217


def test_the_rational_form():
    # (100 + 20 + 3 + 40/10) / (50 + 10 + 3.5) x (1 - 0.25)
    assert rational_factor(10.0, [1, 2, 3, 40, 0.5, 1, 3.5, 0.25]) == approx(1.5)


@pytest.mark.parametrize(("curve", "quantity", "expected"), CHECK_VALUES)
def test_the_seeded_curves_give_the_check_values(inputs, curve, quantity, expected):
    assert values(inputs, curve, quantity, [20, 50, 90]) == approx(expected, rel=5e-5)


def test_each_road_type_takes_its_own_row(inputs):
    by_road = [
        values(inputs, "car_medium-petrol-euro4", "ch4", [50], road)[0] for road in ("urban", "rural", "motorway")
    ]
    assert by_road == approx([0.00287, 0.00269, 0.00508])


def test_a_polynomial_replaces_its_own_curve_only_and_is_clamped(inputs):
    inputs = with_polynomial(inputs, "nox", 2, -0.03, 0.0002)
    # At 10: 2 - 0.3 + 0.02. At 50: 2 - 1.5 + 0.5. At 100: 2 - 3 + 2.
    assert values(inputs, CURVE, "nox", [2.5, 50, 150]) == approx([1.72, 1, 1])
    assert values(inputs, CURVE, "pm", [50]) == approx([0.00212076], rel=1e-5)


def test_a_curve_never_goes_negative(inputs):
    assert values(with_polynomial(inputs, "nox", 1, -0.02), CURVE, "nox", [25, 75]) == approx([0.5, 0])


def test_equation_32_is_averaged_over_table_25_in_a_run(inputs, outputs):
    read = rerun(with_polynomial(inputs, "nox", 0, 0.01), "deem", outputs)
    # Cars on motorways start warm. With midpoints clamped to 10-100 km/h, the mean speed is
    # (10 + 10 + 20 + 30 + 40 + 50 + 60 + 2x70 + 3x80 + 4x90 + 84x100) / 100 = 93.6.
    cell = {"year": 2015, "operation": ("car_medium-diesel-ice-euro5", "motorway")}
    assert read("deem_factor", "nox_g_per_km", **cell) == approx(0.936)
