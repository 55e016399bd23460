"""The names of the regions. These alone are in every database, so that the regions can be listed."""

from tools.seed.collector import Seed

WORLD, SHIPPING, SOUTH_AFRICA = "world", "international-shipping", "south-africa"
ROADMAP_REGIONS = {
    "US": "us",
    "Canada": "canada",
    "Mexico": "mexico",
    "Brazil": "brazil",
    "Rest of Latin America": "rest-of-latin-america",
    "EU-27": "eu27",
    "Russia": "russia",
    "Non-EU Europe": "non-eu-europe",
    "China": "china",
    "Japan": "japan",
    "India": "india",
    "South Korea": "south-korea",
    "Australia": "australia",
    "Rest of Asia-Pacific": "rest-of-asia-pacific",
    "Middle East": "middle-east",
    "Africa": "africa",
}
DESCRIPTIONS = {
    "US": "United States",
    "EU-27": "The European Union of 2007-2013, which includes the UK",
    "Middle East": "Middle East, with Turkey and Egypt",
    "Africa": "Africa, which includes South Africa but not Egypt",
}


def add_region_names(seed: Seed) -> None:
    seed.define("region", WORLD, "The total of the ICCT Roadmap's 16 regions and international shipping", None)
    for name, region in ROADMAP_REGIONS.items():
        seed.define("region", region, DESCRIPTIONS.get(name, name), WORLD)
    seed.define("region", SHIPPING, "International shipping, which no country is given", WORLD)
    seed.define("region", SOUTH_AFRICA, "South Africa, road transport only. The world has it within africa", None)
