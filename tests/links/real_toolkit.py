"""python -m tests.links.real_toolkit FOLDER: the comparisons in docs/road-links.md, from the third-party files."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import tcm
from tcm.db.connection import Store
from tcm.inputs.links.data_sets import read_data_set
from tcm.links.fleet import with_euro_shares
from tcm.links.vocabulary import CATEGORY_NAMES, EUROS
from tcm.run.links import area_fleets
from tcm.run.stored import Alternative
from tests.links.networks import one_vehicle

SPEEDS_KMH = (20, 50, 90)
VEHICLES = {
    "Diesel Car": "diesel_car",
    "Rigid HGV": "rigid_hgv",
    "Artic HGV": "artic_hgv",
    "Petrol Car": "petrol_car",
    "LGV": "diesel_lgv",
    "Bus and Coach": "all_bus_and_coach",
    "Motorcycle": "motorcycle",
    "Full Hybrid Petrol Cars": "petrol_hybrid_car",
    "Plug-In Hybrid Petrol Cars": "petrol_plugin_hybrid_car",
    "Full Hybrid Diesel Cars": "diesel_hybrid_car",
    "Full Hybrid Petrol LGV": "petrol_hybrid_lgv",
    "Plug-In Hybrid Petrol LGV": "petrol_plugin_hybrid_lgv",
    "E85 Bioethanol Cars": "bioethanol_car",
    "E85 Bioethanol LGV": "bioethanol_lgv",
    "LPG Cars": "lpg_car",
    "LPG LGV": "lpg_lgv",
    "B100 Rigid HGV": "biodiesel_rigid_hgv",
    "B100 Artic HGV": "biodiesel_artic_hgv",
    "B100 Bus": "biodiesel_bus",
    "B100 Coach": "biodiesel_coach",
    "Hybrid Bus": "hybrid_bus",
    "Biogas Bus": "biogas_bus",
    "Biomethane Bus": "biomethane_bus",
}


def real_rates(folder):
    rates = pd.read_csv(folder / "road" / "eft_v7_4_scotland_2016_rates.csv")
    urban = rates[rates["type"] == "Urban (not London)"]
    return urban.groupby(["vehicle", "euro", "speed"])["NOx (g/km/s/veh)"].mean() * 3600


def nox_ratios(rates, data, fleet, vehicle, euro, speeds_kmh=SPEEDS_KMH):
    """Ours over the toolkit's, by speed."""
    forced = with_euro_shares(fleet, {VEHICLES[vehicle]: {EUROS[euro]: 1.0}})
    real = rates[vehicle, euro][list(speeds_kmh)].to_numpy()
    return one_vehicle(data, forced, VEHICLES[vehicle], speeds_kmh)["nox"] / real


def main(folder):
    database = tcm.connect(Path(tempfile.mkdtemp()) / "tcm.db")
    data, _ = database._link_data(())
    with Store(database._store.path).reading() as connection:
        alternative = Alternative("adopted", "reference", "uk")
        ours = area_fleets(connection, alternative, data, "england")
        published = area_fleets(connection, alternative, read_data_set(connection, ["eft-v8-euro"]), "england")
    rates = real_rates(folder)
    for vehicle in VEHICLES:
        ranges = (nox_ratios(rates, data, ours.fleet(2018), vehicle, euro) for euro in range(7))
        print(f"| {vehicle} |", " | ".join(f"{each.min():.2f}-{each.max():.2f}" for each in ranges), "|")
    for name in ("petrol_car", "diesel_car", "diesel_lgv", "rigid_hgv", "artic_hgv", "bus"):
        cells = []
        for year in (2018, 2025, 2030):
            for fleets in (ours, published):
                shares = 100 * fleets.fleet(year).euro[0, CATEGORY_NAMES.index(name)]
                cells.append(" / ".join(f"{each:.0f}" for each in np.add.reduceat(shares, [0, 5, 6])))
        print(f"| {name} |", " | ".join(cells), "|")
    for year in (2018, 2025, 2030):
        nox = [
            one_vehicle(data, each.fleet(year), name, 50)["nox"][0]
            for name in ("all_ldv", "all_hdv")
            for each in (ours, published)
        ]
        print(year, f"NOx over that with published shares: light {nox[0] / nox[1]:.2f}, heavy {nox[2] / nox[3]:.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
