"""Level ground for crowds: a wide square, two halls with one door, pillars and a corridor."""

from masonry import pillar
from solids import Model, Span

WEST, MIDDLE, EAST = -50.0, 6.0, 50.0
NORTH, SOUTH = -28.0, 28.0
WALL: Span = (0.0, 1.6)
THICKNESS = 0.6
DOOR_WIDTH = 3.0
CORRIDOR_WIDTH = 7.0
HALLS_SOUTH = 2.0


def concourse() -> Model:
    model = Model()
    for part in (ground, halls, court, corridor):
        model.group(part.__name__)
        part(model)
    return model


def wall_along_x(model: Model, x: Span, north_face: float) -> None:
    model.box(x, WALL, (north_face, north_face + THICKNESS))


def wall_along_z(model: Model, west_face: float, z: Span) -> None:
    model.box((west_face, west_face + THICKNESS), WALL, z)


def ground(model: Model) -> None:
    x, z = (WEST - THICKNESS, EAST + THICKNESS), (NORTH - THICKNESS, SOUTH + THICKNESS)
    model.box(x, (-1.5, 0.0), z)
    for north_face in (z[0], SOUTH):
        wall_along_x(model, x, north_face)
    for west_face in (x[0], EAST):
        wall_along_z(model, west_face, (NORTH, SOUTH))


def halls(model: Model) -> None:
    door = (NORTH + HALLS_SOUTH) / 2
    for west_face, gap in ((MIDDLE, 12.0), ((MIDDLE + EAST) / 2, DOOR_WIDTH)):
        wall_along_z(model, west_face, (NORTH, door - gap / 2))
        wall_along_z(model, west_face, (door + gap / 2, HALLS_SOUTH))
    wall_along_x(model, (MIDDLE, EAST), HALLS_SOUTH)


def court(model: Model) -> None:
    for column in range(7):
        for z in (8.5, 14.5):
            pillar(model, (MIDDLE + 4 + 6 * column, z), (0.0, 3.0))


def corridor(model: Model) -> None:
    wall_along_x(model, (MIDDLE, EAST - 6), SOUTH - CORRIDOR_WIDTH - THICKNESS)
