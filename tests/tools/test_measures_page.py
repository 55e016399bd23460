from tools import measures


def test_the_page_of_measures_is_up_to_date():
    assert measures.PAGE.read_text(encoding="utf-8") == measures.page(), "run python -m tools.measures"
