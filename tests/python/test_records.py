import pickle
from pathlib import Path

import spokecity as sc

FURNISHED = """<city version="2" size-east="200" size-north="200" detail="full" drive="left"
      season="autumn">
  <road id="1" points="-90,0 90,0" one-way="true"/>
  <road id="2" points="0,-90 0,-20 0,20 0,90" rise="0 8 8 0"/>
  <tree id="3" east="60" north="60" height="14" radius="5" species="oak"/>
  <prop id="4" model="car" east="40" north="-30" rotation="90" height="1.5" color="c81414"/>
  <prop id="5" model="wire" points="-80,40 -40,40" height="9"/>
  <prop id="6" model="signal" east="20" north="10" cycle="60" green-at="5" green-for="25"/>
</city>"""


def test_records_hold_props_bridges_and_species():
    Path("furnished.cit").write_text(FURNISHED)
    city = pickle.loads(pickle.dumps(sc.load("furnished.cit", terrain="flat")))
    assert (city.detail, city.drive, city.season) == ("full", "left", "autumn")
    assert [road.one_way for road in city.roads] == [True, False]
    assert [road.rise.tolist() for road in city.roads] == [[0, 0], [0, 8, 8, 0]]
    assert city.trees[0].species == "oak"

    car, wire, signal = city.props
    assert (car.id, car.model, car.class_name, car.color) == (4, "car", "car", "c81414")
    assert (car.rotation, car.height, car.timing) == (90, 1.5, None)
    assert wire.points.tolist() == [[-80, 40], [-40, 40]] and wire.color is None
    assert signal.timing == (60, 5, 25) and signal.class_name in sc.CLASSES

    hit = city.first_hit([40, -30, 50], [40, -30, -1])
    assert (hit.kind, hit.id) == ("prop", 4)
    info = city.info()
    assert (info["props"], info["bridges"], info["one_way_roads"]) == (3, 1, 1)


def test_a_plain_city_has_none(town):
    assert (town.detail, town.drive, town.props) == ("plain", "right", [])
    assert not any(road.one_way or road.rise.any() for road in town.roads)
