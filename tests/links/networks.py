"""Small networks, as arrays and as files."""

import numpy as np

from tcm.links.emissions import EftMethod
from tcm.links.network import Network
from tcm.links.vocabulary import ROADS

HEADER = "SourceID,Road Type,Traffic Flow,% HDV,Speed (kph),No of Hours,Link Length (km)\n"
BASIC = HEADER + "High Street,Urban (not London),12000,5,32,24,0.8\n007,Rural (not London),800,12.5,71.5,1,2.5\n"


def network(vehicles, speed_kmh, road="urban", gradient_pct=0, uphill_share=0.5, load_pct=50):
    """Links of 1 km and one hour, one for each speed."""
    speed_kmh = np.atleast_1d(np.asarray(speed_kmh, dtype=float))
    ones = np.ones(len(speed_kmh))
    return Network(
        np.arange(len(ones)).astype(str),
        np.full(len(ones), ROADS.index(road)),
        {traffic: count * ones for traffic, count in vehicles.items()},
        speed_kmh,
        *(value * ones for value in (1, 1, gradient_pct, uphill_share, load_pct)),
    )


def one_vehicle(data, fleet, traffic, speed_kmh, **link):
    return EftMethod(data, fleet).emissions(network({traffic: 1}, speed_kmh, **link))
