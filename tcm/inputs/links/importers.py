"""The publishers' workbooks that `tcm load` takes as link data sets. Their readers are imported only when asked."""

from importlib import import_module
from typing import Any

from tcm.inputs.importers import Importer


def _importer(description: str, module: str) -> Importer:
    def deferred(function: str) -> Any:
        return lambda *arguments: getattr(import_module(f"{__package__}.{module}"), function)(*arguments)

    return Importer(description, deferred("recognises"), deferred("load"))


LINK_IMPORTERS = (_importer("EMEP/EEA Appendix 4", "appendix_4"), _importer("NAEI fleet projections", "naei_fleet"))
