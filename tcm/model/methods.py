"""The methods that a region's data chooses, and what each leaves out. With no row, a region has the full model."""

from dataclasses import dataclass

from tcm.model.tables import Inputs
from tcm.model.vocabulary import DIRECT_POLLUTANTS, POLLUTANTS, STAGES, VOC_SPECIES


@dataclass(frozen=True)
class Methods:
    has_costs: bool
    has_speed_curves: bool
    has_life_cycle: bool

    @classmethod
    def chosen(cls, choice: str | None = None, factor: str | None = None, extent: str | None = None) -> "Methods":
        """From the values of input_method."""
        return cls(choice != "given", factor != "standard", extent != "well_to_wheel")

    @property
    def direct_pollutants(self) -> tuple[str, ...]:
        lacking = ("black_carbon",) if self.has_speed_curves else ("nmvoc", "pm_over10")
        return tuple(name for name in DIRECT_POLLUTANTS if name not in lacking)

    @property
    def pollutants(self) -> tuple[str, ...]:
        species = VOC_SPECIES if self.has_speed_curves else ()
        return tuple(name for name in POLLUTANTS if name in (*self.direct_pollutants, *species))

    @property
    def stages(self) -> tuple[str, ...]:
        return STAGES if self.has_life_cycle else ("direct", "fuel_supply")

    @property
    def absent(self) -> list[str]:
        """In words. These have no rows in the results."""
        parts = {
            "vehicle costs and tax revenue": not self.has_costs,
            "black carbon": self.has_speed_curves,
            "NMVOC and particles from wear": not self.has_speed_curves,
            "making and scrapping vehicles, infrastructure, primary energy, impacts and external costs": (
                not self.has_life_cycle
            ),
        }
        return [part for part, is_absent in parts.items() if is_absent]


def methods_of(inputs: Inputs) -> Methods:
    return Methods.chosen(
        *(inputs.variables[name].values.item() for name in ("choice_method", "factor_method", "extent"))
    )
