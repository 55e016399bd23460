"""Pieces of scheme files, and the WSP note's equation written out apart from ours."""

TABLE_7 = (0.4241505, 0.0901389, -0.0010268, 0.0000068)
KG_PER_LITRE = 2.11

HEAD = """without_scheme = "dm"
with_scheme = "ds"
databook = "v1.23"
"""
ONE_YEAR = HEAD + "modelled_years = [2023]\nappraisal_years = 1\n"
ALL_DAY = '[[period]]\nname = "day"\nannualisation = 8760\n'
LINKS = '[[links]]\nfile = "{case}.csv"\n'
TAG_ONLY = 'methods = ["tag_link"]\n'
MATRICES = """[[user_class]]
name = "cars"
vehicle = "car"
fuel = "petrol"
[[trips]]
file = "{case}.csv"
format = "list"
matrix = "trips"
unit = "vehicles"
[[time]]
file = "{case}.csv"
format = "list"
matrix = "time"
unit = "minutes"
[[distance]]
file = "{case}.csv"
format = "list"
matrix = "distance"
unit = "km"
"""


def litres_per_km(speed_kmh, curve=TABLE_7):
    a, b, c, d = curve
    return (a + b * speed_kmh + c * speed_kmh**2 + d * speed_kmh**3) / speed_kmh


def petrol_links(*links):
    """Each is an id, vehicles an hour, km/h and km."""
    header = "SourceID,Road Type,Traffic Flow,% Conventional Petrol Car,Speed (kph),No of Hours,Link Length (km)\n"
    return header + "".join(f"{name},Rural,{flow},100,{speed},1,{km}\n" for name, flow, speed, km in links)


def pairs(*rows):
    """Each is an origin, a destination, trips, minutes and km."""
    return "origin,destination,trips,time,distance\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def warned(result, topic):
    return " ".join(note.message for note in result.notes if note.topic == topic and note.kind == "warning")


def column(result, table, name, **where):
    frame = result.frame(table)
    for key, value in where.items():
        frame = frame[frame[key] == value]
    return frame[name].tolist()
