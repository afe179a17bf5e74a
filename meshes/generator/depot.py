"""A yard and three rooms, with a fault of each kind to ask "why" about."""

from masonry import crate
from solids import Model, Span

WEST, EAST, NORTH, SOUTH = -16.0, 16.0, -11.0, 11.0
FRONT = -3.0
WALL: Span = (0.0, 2.4)
THICKNESS = 0.4
# The middle and the width of the doors of the office, the store and the vault.
DOORS = ((-10.5, 2.4), (0.0, 1.0), (10.5, 2.4))


def depot() -> Model:
    model = Model()
    for part in (ground, rooms, dock, clutter):
        model.group(part.__name__)
        part(model)
    return model


def ground(model: Model) -> None:
    model.box((WEST, EAST), (-0.8, 0.0), (NORTH, SOUTH))


def rooms(model: Model) -> None:
    model.box((WEST, EAST), WALL, (NORTH, NORTH + THICKNESS))
    for west_face in (WEST, -5.4, 5.0, EAST - THICKNESS):
        model.box((west_face, west_face + THICKNESS), WALL, (NORTH + THICKNESS, FRONT - THICKNESS))
    posts = [WEST, *(x + side * width / 2 for x, width in DOORS for side in (-1, 1)), EAST]
    for x in zip(posts[::2], posts[1::2]):
        model.box(x, WALL, (FRONT - THICKNESS, FRONT))


def ramp(model: Model, foot: float, head: float, height: float, z: Span) -> None:
    model.loft(*([(foot, 0.0, side), (head, 0.0, side), (head, height, side)] for side in z))


def dock(model: Model) -> None:
    model.box((9.0, EAST), (0.0, 1.5), (4.0, SOUTH))
    ramp(model, 4.0, 9.0, 1.5, (7.5, SOUTH))
    model.box((WEST, -11.0), (0.0, 2.2), (5.0, SOUTH))
    ramp(model, -9.4, -11.0, 2.2, (5.0, SOUTH))


def clutter(model: Model) -> None:
    # A rack, too low to walk under.
    for z in (5.0, 6.2, 7.4):
        model.box((-6.0, -1.0), (1.4, 1.5), (z, z + 0.5))
    for x in (-6.0, -1.2):
        model.box((x, x + 0.2), (0.0, 1.4), (5.0, 7.9))
    crate(model, (-3.2, -8.6), 0.0, 1.2, 15)
    crate(model, (5.5, 1.8), 0.0, 1.9, 30)
