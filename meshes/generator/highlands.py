"""Open country: hills, a mesa with cliffs, and a gorge with a bridge over it."""

import math
import random

from masonry import Run
from solids import Model, Plan, Point, circle, polar

HALF_SIZE = 45.0
CELLS = 60
BASE = -8.0
MESA = (-24.0, -24.0)
MESA_TOP = 11.0
BRIDGE_Z = -3.0
BRIDGE_Y = 2.5
# Centre, radius and height.
HILLS = [((29, -27), 15, 8.0), ((31, 21), 11, 3.5), ((-29, 27), 11, 4.0), ((38, -4), 8, 2.0)]


def highlands() -> Model:
    model = Model()
    for part in (ground, bridge, stone_circle, rocks_and_trees):
        model.group(part.__name__)
        part(model)
    return model


def fade(value: float, full: float, none: float) -> float:
    """Eases from 1 where `value` is `full` to 0 where it is `none`."""
    t = min(max((value - none) / (full - none), 0.0), 1.0)
    return t * t * (3 - 2 * t)


def mix(a: float, b: float, share_of_b: float) -> float:
    return a + (b - a) * share_of_b


def gorge_x(z: float) -> float:
    return 4 + 6 * math.cos((z - BRIDGE_Z) / 13)


def height(x: float, z: float) -> float:
    y = 2 + 0.7 * math.sin(x / 6.5 + 1) * math.cos(z / 7.5) + 0.25 * math.sin((x + 2 * z) / 4.5)
    y += sum(top * math.exp(-((math.dist((x, z), at) / r) ** 2)) for at, r, top in HILLS)

    # The mesa is all cliff but for one spur, which runs down toward +z.
    bearing = math.atan2(z - MESA[1], x - MESA[0])
    from_rim = math.dist((x, z), MESA) - 12 - 1.2 * math.sin(3 * bearing) - 0.6 * math.sin(7 * bearing)
    spur = fade(abs(x - MESA[0] + 3), 3, 6) * min(max((12 - z) / 28, 0), 1) * (z > MESA[1])
    y = mix(y, MESA_TOP, max(fade(from_rim, 0, 3.5), spur))

    from_stream = abs(x - gorge_x(z))
    y = mix(y, BRIDGE_Y - 0.15, fade(abs(z - BRIDGE_Z), 3, 9) * fade(from_stream, 10, 17))
    # The gorge's banks flatten toward +z, where one can walk down into it.
    bank = mix(3.0, 17.0, fade(z, 38, 14))
    return mix(y, mix(-4.0, -1.5, fade(z, 45, 5)), fade(from_stream, 2.8, 2.8 + bank))


def ground(model: Model) -> None:
    def point(i: int, j: int) -> Point:
        x, z = (HALF_SIZE * (2 * k / CELLS - 1) for k in (i, j))
        return x, height(x, z), z

    faces: list[list[Point]] = []
    for i in range(CELLS):
        for j in range(CELLS):
            a, b, c, d = point(i, j), point(i, j + 1), point(i + 1, j + 1), point(i + 1, j)
            # The more level diagonal follows a cliff's edge instead of notching it.
            along_ac = abs(a[1] - c[1]) <= abs(b[1] - d[1])
            faces += [[a, b, c], [a, c, d]] if along_ac else [[a, b, d], [b, c, d]]

    up, down = range(CELLS), range(CELLS, 0, -1)
    rim = [point(0, k) for k in up] + [point(k, CELLS) for k in up]
    rim += [point(CELLS, k) for k in down] + [point(k, 0) for k in down]
    foot = [(x, BASE, z) for x, _, z in rim]
    for k in range(len(rim)):
        faces += [[rim[k], rim[k - 1], foot[k - 1], foot[k]], [foot[k], foot[k - 1], (0, BASE, 0)]]
    model.solid(faces)


def bridge(model: Model) -> None:
    """A humped span with a wall on each side."""
    middle, half, blocks = gorge_x(BRIDGE_Z), 8.5, 12
    for offset, width, lift in [(0, 3.6, 0), (-2, 0.4, 1.0), (2, 0.4, 1.0)]:
        z = BRIDGE_Z + offset
        run = Run(model, (middle - half, z), (middle + half, z), width)
        sections = []
        for i in range(blocks + 1):
            hump = 1 - (2 * i / blocks - 1) ** 2
            under, top = BRIDGE_Y - 6 + 6.6 * hump, BRIDGE_Y + 1.4 * hump + lift
            sections.append((run.length * i / blocks, under, top))
        for (a, under_a, top_a), (b, under_b, top_b) in zip(sections, sections[1:]):
            run.extrude([(a, under_a), (b, under_b), (b, top_b), (a, top_a)])


def stone_circle(model: Model) -> None:
    for i in range(7):
        angle = 360 * i / 7
        profile = [(0.9, MESA_TOP - 0.3), (0.65, MESA_TOP + 2.6 + 0.5 * (i % 3))]
        model.lathe(polar(MESA, 6, angle), profile, 4, angle)


def rock(model: Model, centre: Plan, size: float, chance: random.Random) -> None:
    y, turn = height(*centre), chance.uniform(0, 360)
    rings = [
        [
            (x + size * chance.uniform(-0.14, 0.14), y + size * lift, z)
            for x, z in circle(centre, size * radius, 6, turn)
        ]
        for radius, lift in [(0.8, -0.7), (1.0, 0.35), (0.3, 1.25)]
    ]
    model.loft(*rings)


def tree(model: Model, centre: Plan, size: float, chance: random.Random) -> None:
    """A fir whose lowest branches clear the default agent's head."""
    y = height(*centre)
    crown = [(1.0, 0), (0.4, 1.1), (0.75, 1.1), (0, 2.6)]
    profile = [(0.3, y - 0.6), (0.22, y + 3.3)]
    profile += [(size * radius, y + 3.3 + size * lift) for radius, lift in crown]
    model.lathe(centre, profile, 7, chance.uniform(0, 360))


def rocks_and_trees(model: Model) -> None:
    """Scattered on gentle ground, apart from each other and clear of the ways through."""
    chance = random.Random(7)
    placed: list[Plan] = []
    while len(placed) < 44:
        x, z = chance.uniform(-42, 42), chance.uniform(-42, 42)
        y = height(x, z)
        is_gentle = all(abs(height(*near) - y) < 1 for near in circle((x, z), 2.2, 6))
        is_in_the_way = (
            math.dist((x, z), MESA) < 15
            or (abs(x - MESA[0] + 3) < 6 and MESA[1] < z < 15)
            or (abs(z - BRIDGE_Z) < 5 and abs(x - gorge_x(z)) < 16)
            or abs(x - gorge_x(z)) < 8
        )
        if is_gentle and not is_in_the_way and all(math.dist((x, z), p) > 6 for p in placed):
            (rock if len(placed) % 2 else tree)(model, (x, z), chance.uniform(1.2, 2.1), chance)
            placed.append((x, z))
