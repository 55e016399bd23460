"""The tables of a scheme file, and what each of their keys may hold."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from tcm.links.appraisal.vocabulary import ANY_FUEL, ENGINES, HOURS_PER_YEAR, Stream

HOURS_PER_UNIT = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1.0}
KM_PER_UNIT = {"km": 1.0, "metres": 1e-3, "miles": 1.609344, "feet": 0.0003048}
SELECTORS = ("case", "year", "period", "user_class")


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _one_line(name: str) -> str:
    if not name or name != name.strip() or not name.isprintable():
        raise ValueError("must be one line of text, with no space at either end")
    return name


def _distinct(values: Sequence[Any]) -> Sequence[Any]:
    if not values:
        raise ValueError("cannot be empty")
    if repeated := [value for value in values if values.count(value) > 1]:
        raise ValueError(f"has {repeated[0]} twice")
    return values


Name = Annotated[str, AfterValidator(_one_line)]
Year = Annotated[int, Field(ge=1990, le=2100)]
Names = Annotated[list[Name], BeforeValidator(_listed), AfterValidator(_distinct)]
Years = Annotated[list[Year], BeforeValidator(_listed), AfterValidator(_distinct)]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)


class Settings(_Table):
    name: Name
    description: str = ""
    without_scheme: Name = Field(description='the name of the without-scheme case, such as "do-minimum"')
    with_scheme: Names = Field(description='the names of the with-scheme cases, such as ["option-1", "option-2"]')
    modelled_years: Years = Field(description="the years of the transport model, such as [2030, 2045]")
    opening_year: Year | None = None
    appraisal_years: int = Field(60, ge=1, le=100)
    traffic_growth: float = Field(0.0, ge=-0.1, le=0.1)
    methods: Names | None = None
    databook: Name = "default"
    databook_price_year: Year | None = None
    price_year: Year | None = None
    present_value_year: Year | None = None
    current_year: Year | None = None
    unit_of_account: Literal["factor_cost", "market_prices"] = "factor_cost"
    fleet: Name | None = None
    scenario: Name | None = None
    area: Name | None = None
    data_set: Names | None = None
    small_speed_change_kmh: float = Field(5.0, ge=0)


class Period(_Table):
    name: Name = Field(description='its name, such as "am"')
    hours: float = Field(1.0, gt=0, le=24)
    annualisation: float = Field(gt=0, le=1e5, description="how many times a year its hours occur, such as 759")

    @property
    def hours_per_year(self) -> float:
        return self.hours * self.annualisation

    @property
    def share_of_year(self) -> float:
        return self.hours_per_year / HOURS_PER_YEAR


class UserClass(_Table):
    name: Name = Field(description='its name, such as "commuting"')
    vehicle: Literal["car", "lgv", "ogv1", "ogv2", "psv"] = Field(description="car, lgv, ogv1, ogv2 or psv")
    fuel: Literal["any", "petrol", "diesel", "electric"] = "any"
    pcu_per_vehicle: float | None = Field(None, ge=0.1)
    persons_per_vehicle: float | None = Field(None, ge=0.1)

    @model_validator(mode="after")
    def _has_an_engine(self) -> Self:
        if self.fuel != ANY_FUEL and self.stream not in ENGINES:
            raise ValueError(f"cannot be a {self.fuel} {self.vehicle}: TAG has no curve for one")
        return self

    @property
    def stream(self) -> Stream:
        return self.vehicle, self.fuel


class Source(_Table):
    """A file, and the cases, years and periods that it is for. With none named, it is for all."""

    selectors: ClassVar[tuple[str, ...]] = SELECTORS[:-1]
    file: Name = Field(description="the file's path from the scheme file's folder")
    case: Names | None = None
    year: Years | None = None
    period: Names | None = None


class LinkSource(Source):
    road_type: Name | None = None


class MatrixSource(Source):
    selectors = SELECTORS
    user_class: Names | None = None
    format: Literal["square", "list", "tuba1", "tuba2", "tuba3", "omx"] = Field(
        description="square, list, tuba1, tuba2, tuba3 or omx"
    )
    matrix: Annotated[Name, BeforeValidator(lambda name: str(name) if type(name) is int else name)] | None = None
    lookup: Name | None = None
    factor: float = Field(1.0, gt=0, le=1e9)
    unit: str


class Trips(MatrixSource):
    unit: Literal["vehicles", "pcu", "persons"] = Field(description="vehicles, pcu or persons. It is never guessed")


class Time(MatrixSource):
    unit: Literal["seconds", "minutes", "hours"] = Field(description="seconds, minutes or hours. It is never guessed")


class Distance(MatrixSource):
    unit: Literal["km", "metres", "miles", "feet"] = Field(description="km, metres, miles or feet. It is never guessed")


MATRICES: dict[str, type[MatrixSource]] = {"trips": Trips, "time": Time, "distance": Distance}
SOURCES: dict[str, type[Source]] = {"links": LinkSource, **MATRICES}
TABLES: dict[str, type[BaseModel]] = {"period": Period, "user_class": UserClass, **SOURCES}
