"""The names of TAG's vehicles and fuels, and of the methods."""

VEHICLES = ("car", "lgv", "ogv1", "ogv2", "psv")
LIGHT_VEHICLES = VEHICLES[:2]
FUELS = ("petrol", "diesel", "electric")
ELECTRIC = FUELS.index("electric")
# A flow whose fuel is not stated is divided by the data book's fleet shares.
ANY_FUEL = "any"
# TAG has no petrol lorries or buses.
ENGINES = tuple(
    (vehicle, fuel) for vehicle in VEHICLES for fuel in FUELS if vehicle in LIGHT_VEHICLES or fuel != "petrol"
)
SECTORS = ("untraded", "traded")
ESTIMATES = ("low", "central", "high")
BOUNDS = ("lowest", "highest")

LINK, MATRIX, EFT = "tag_link", "tuba_matrix", "eft"
METHODS = (LINK, MATRIX, EFT)

HOURS_PER_YEAR = 8760

# A vehicle, and a fuel or ANY_FUEL.
Stream = tuple[str, str]
