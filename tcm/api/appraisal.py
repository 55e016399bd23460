"""Carbon appraisal of road schemes. The rest is imported when it is called for."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tcm import resources
from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, Location
from tcm.api.links import DEFAULT_FLEET, Links
from tcm.errors import InputError, TcmError
from tcm.inputs.named_sets import DATABOOKS
from tcm.run.named import APPRAISALS, fleet_fingerprints, record_inputs, set_fingerprints

if TYPE_CHECKING:
    from tcm.inputs.appraisal.scheme import Scheme
    from tcm.results.appraisal.result import AppraisalResult

EXAMPLE_SCHEME = resources.SEED_DATA.parent / "examples" / "five-links" / "scheme.toml"


class Appraisal(Links):
    def appraise(self, path: Location = EXAMPLE_SCHEME, *, databook: str | None = None) -> "AppraisalResult":
        """Appraise the scheme in a TOML file, and store the results under its name.

        `databook` takes the place of the file's own choice. A new database is created and seeded first.
        """
        from tcm.inputs.appraisal.databooks import has_undated_money, read_databook
        from tcm.inputs.appraisal.scheme import read_scheme
        from tcm.inputs.links.link_files import known_area
        from tcm.links.appraisal.vocabulary import MATRIX
        from tcm.results.appraisal.result import AppraisalResult
        from tcm.run.appraisal.national import NationalModel
        from tcm.run.appraisal.scheme import appraise
        from tcm.run.appraisal.traffic import warning

        scheme = read_scheme(Path(path))
        settings = scheme.settings
        with _blaming(scheme, None if databook else "databook"):
            name = self._databook_named(databook or settings.databook)
        with _blaming(scheme, "area"):
            known_area(settings.area or "england")
        with _blaming(scheme, "data_set"):
            data, read = (None, {}) if scheme.methods == [MATRIX] else self._link_data(settings.data_set or ())
        fleet = settings.fleet or DEFAULT_FLEET
        policy = scheme.path.parent / fleet if fleet.lower().endswith(".toml") else fleet
        with _blaming(scheme, "fleet" if settings.fleet else "scenario"):
            (alternative,) = self._alternatives(policy, settings.scenario or DEFAULT_SCENARIO, DEFAULT_REGION)
        with self._reading() as connection:
            national = NationalModel(connection, alternative)
            book = read_databook(connection, name, national.series, settings.databook_price_year)
            is_undated = settings.databook_price_year is None and has_undated_money(connection, name)
            read |= set_fingerprints(connection, DATABOOKS, [name]) | fleet_fingerprints(connection, alternative)

        run = appraise(scheme, book, national, data, self._report)
        if is_undated:
            message = f"The file of data book {name} gave no price year, so the default's prices stand in for its own."
            run.notes.insert(1, warning("databook", f"{message} Set databook_price_year in the scheme file."))
        result = AppraisalResult(run, [self._store.path] if self._store.path else [])
        for note in run.notes:
            self._report(str(note))
        with self._writing() as connection:
            earlier = result.store(connection)
            record_inputs(connection, APPRAISALS, result.name, read)
        replaced = f", in place of the earlier one from {earlier}" if earlier else ""
        self._report(f"Stored as appraisal '{result.name}'{replaced}. Query the result_appraisal_* tables.")
        return result


def copy_example(folder: Location) -> Path:
    """Copy the example scheme and its files into a folder, and return its scheme file. Nothing is overwritten."""
    files = {Path(folder) / each.name: each for each in sorted(EXAMPLE_SCHEME.parent.iterdir())}
    try:
        if taken := [target for target in files if target.exists()]:
            raise TcmError(f"{taken[0]} is already there. Give another folder.")
        Path(folder).mkdir(parents=True, exist_ok=True)
        for target, source in files.items():
            target.write_bytes(source.read_bytes())
    except OSError as error:
        raise TcmError(f"Cannot write to {folder}: {error.strerror}.") from error
    return Path(folder) / EXAMPLE_SCHEME.name


@contextmanager
def _blaming(scheme: "Scheme", key: str | None) -> Iterator[None]:
    """Gives an unknown name the line of the scheme file that has it."""
    try:
        yield
    except TcmError as error:
        if key in scheme.settings.model_fields_set and str(error).startswith("There is no"):
            raise InputError(f"{scheme.place(key)}: {error}") from None
        raise
