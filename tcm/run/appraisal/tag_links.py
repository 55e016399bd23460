"""`tcm links --method tag`: one year of one file."""

from pathlib import Path

import numpy as np

from tcm.inputs.links.columns import LinkFile
from tcm.links.appraisal.databook import DataBook
from tcm.links.appraisal.tag_method import TagMethod
from tcm.links.data_set import DataSet
from tcm.run.appraisal.cautions import about_databook, about_unclassed_vehicles
from tcm.run.appraisal.links import nearest_eft_year
from tcm.run.appraisal.national import NationalModel
from tcm.run.links import LinkRun, Progress, count_of_links, eft_emissions, file_notes

POLLUTANT = "co2e"


def run_tag_links(
    path: Path,
    file: LinkFile,
    year: int,
    book: DataBook,
    national: NationalModel,
    data: DataSet,
    progress: Progress | None,
) -> LinkRun:
    method = TagMethod(data, national.fleets(data, file.area).fleet(nearest_eft_year(year)), book, year)
    emissions, keys = eft_emissions(file.network, method, progress), method.keys_used(file.network)
    heading, *warnings = file_notes(path, file, year)
    cautions = *about_databook(book, keys, national.alternative), *about_unclassed_vehicles([file.network])
    notes = [heading, *map(str, cautions), *warnings]
    if clamped := int(np.count_nonzero(emissions["clamped"])):
        notes.append(f"Warning: On {count_of_links(clamped)} the speed was held to the limit of some vehicles' curves.")
    fleet = f"{national.alternative.policy}/{national.alternative.scenario}"
    return LinkRun(path.name, file.network, file.area, method, fleet, emissions, (POLLUTANT,), book.label(keys), notes)
