"""Reading results and documents by their labels."""

import re

from tcm import resources
from tcm.model.vocabulary import HEADLINES


def headline(outputs, name, year):
    return outputs["result_headline"]["value"][year - 2000, HEADLINES.index(name)]


def page(name):
    return (resources.SEED_DATA.parent / "docs" / name).read_text(encoding="utf-8")


def table_after(text, opening):
    """The header and rows of the first Markdown table after these words."""
    block = re.search(r"(^\|.*\n)+", text[text.index(opening) :], re.MULTILINE)[0]
    header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in block.splitlines())
    return header, rows
