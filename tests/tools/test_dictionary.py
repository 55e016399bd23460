from tools import dictionary


def test_the_data_dictionary_is_up_to_date():
    assert dictionary.PAGE.read_text(encoding="utf-8") == dictionary.page(), "run python -m tools.dictionary"
