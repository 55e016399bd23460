"""The shipped example against the tables of the WSP note."""

import pytest

from tests.appraisal.schemes import column, warned

CASES = ("without", "scheme-1", "scheme-2")
TABLE_8_LITRES = {
    "without": [40966.47, 112529.29, 131579.46, 25248.34, 29402.78],
    "scheme-1": [40966.47, 112529.29, 140661.61, 25248.34, 29402.78],
    "scheme-2": [40966.47, 112529.29, 147013.89, 29402.78, 29402.78],
}
TABLE_8_TONNES = {
    "without": [86.44, 237.44, 277.63, 53.27, 62.04],
    "scheme-1": [86.44, 237.44, 296.80, 53.27, 62.04],
    "scheme-2": [86.44, 237.44, 310.20, 62.04, 62.04],
}
TABLE_11_TONNES = {
    "without": [108.14, 297.48, 338.58, 66.71, 73.42],
    "scheme-1": [108.14, 297.48, 371.85, 66.71, 73.42],
    "scheme-2": [108.14, 297.48, 367.08, 73.42, 73.42],
}
TOLERANCE = 2e-4


@pytest.mark.parametrize("case", CASES)
def test_every_link_of_table_8(example, case):
    assert column(example, "links", "litres", scheme_case=case) == pytest.approx(TABLE_8_LITRES[case], rel=TOLERANCE)
    assert column(example, "links", "co2e_t", scheme_case=case) == pytest.approx(TABLE_8_TONNES[case], rel=TOLERANCE)


def test_the_totals_of_table_8(example):
    totals = column(example, "years", "co2e_t", method="tag_link", year=2023)
    assert totals == pytest.approx([716.82, 735.99, 758.16], rel=TOLERANCE)


def test_table_9(example):
    litres, tonnes = (column(example, "years", name, method="tuba_matrix", year=2023) for name in ("litres", "co2e_t"))
    assert litres == pytest.approx([318716, 301453, 338502], rel=TOLERANCE)
    assert tonnes == pytest.approx([672.517, 636.091, 714.268], rel=TOLERANCE)


def test_the_reversal_of_table_10_and_its_warning(example):
    link, matrix, _ = column(example, "summary", "opening_year_change_t", scheme_case="scheme-1")
    assert (round(link), round(matrix)) == (19, -36)
    message = warned(example, "sign")
    assert "scheme-1 in 2023: +19 t by tag_link, -36 t by tuba_matrix" in message
    assert "scheme-2" not in message


def test_the_reversal_is_put_down_to_speed_averaging(example):
    where = {"scheme_case": "scheme-1", "year": 2023}
    # Table 10: 9,082 litres more by links and 17,263 fewer by matrix.
    assert column(example, "reconciliation", "change_t", step="speed_averaging", **where) == pytest.approx(
        [(9082 + 17263) * 2.11e-3], rel=1e-3
    )
    for step in ("traffic_covered", "fleet_mix"):
        assert column(example, "reconciliation", "change_t", step=step, **where) == pytest.approx([0], abs=1e-9)


@pytest.mark.parametrize("case", CASES)
def test_the_eft_method_is_near_table_11(example, case):
    assert column(example, "links", "eft_co2e_t", scheme_case=case) == pytest.approx(TABLE_11_TONNES[case], rel=0.02)


def test_the_rebasing_of_table_13(example):
    def rebased(name):
        steps = ("tag_link", "carbon_per_litre")
        tag, extra = (column(example, "reconciliation", name, year=2023, step=step) for step in steps)
        return [first + second for first, second in zip(tag, extra, strict=True)]

    # The note's 4.81% is a ratio of rounded figures, and Table 5's density gives 4.83%.
    assert rebased("co2e_t") == pytest.approx([751.29, 771.38, 794.62], rel=4e-4)
    assert rebased("change_t") == pytest.approx([0, 20.08, 43.32], rel=2e-3)


def test_link_3_contributes_most(example):
    assert column(example, "link-changes", "source_id", scheme_case="scheme-2")[:2] == ["3", "4"]
    changes = column(example, "link-changes", "change_t", scheme_case="scheme-2")
    assert changes[0] / changes[1] == pytest.approx((310.20 - 277.63) / (62.04 - 53.27), rel=2e-3)


def test_its_one_period_covers_the_year_but_draws_a_warning(example):
    assert "One daily speed" in warned(example, "daily_speed")
    assert not warned(example, "annualisation") + warned(example, "small_speed_changes") + warned(example, "databook")
