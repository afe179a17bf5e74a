"""A kit of floating terraces. Each part has its floor at y = 0, and meets others at open edges."""

import math

from masonry import PARAPET, Run, pillar
from solids import Model, Plan, at_height, circle, polar

# From the middle of a court or a rotunda to its edges.
REACH = 6.0
# Of a bridge or a flight of stairs, which runs along x.
HALF_LENGTH, HALF_WIDTH = 4.0, 2.4
RISE = 2.0
SLAB = 0.6
RAIL = 0.4
ORIGIN: Plan = (0.0, 0.0)


def island(model: Model, outline: list[Plan], depth: float, tip_x: float = 0.0) -> None:
    """A slab over a keel that narrows toward (tip_x, 0)."""
    keel = [(0.35, -depth), (0.8, -depth / 2), (0.94, -SLAB), (1.0, -SLAB), (1.0, 0.0)]
    rings = (([(tip_x + (x - tip_x) * k, z * k) for x, z in outline], y) for k, y in keel)
    model.loft(*(at_height(ring, y) for ring, y in rings))


def post(model: Model, centre: Plan) -> None:
    model.lathe(centre, [(0.5, 0.0), (0.5, 1.4), (0.05, 1.8)], 4)


def court() -> Model:
    model = Model()
    island(model, [(-REACH, -REACH), (REACH, -REACH), (REACH, REACH), (-REACH, REACH)], 4.0)
    edge, gate = REACH - RAIL / 2, HALF_WIDTH - RAIL
    for x, z in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        Run(model, (x * gate, z * edge), (x * edge, z * edge), RAIL).parapet(0.0)
        Run(model, (x * edge, z * gate), (x * edge, z * edge), RAIL).parapet(0.0)
        post(model, (x * (REACH - 0.36), z * (REACH - 0.36)))
    model.lathe(ORIGIN, [(1.1, 0.0), (1.0, 1.1), (0.55, 1.2), (0.35, 4.0), (0.02, 4.6)], 4)
    return model


def rotunda() -> Model:
    model = Model()
    island(model, circle(ORIGIN, REACH / math.cos(math.pi / 8), 8), 5.0)
    ring = circle(ORIGIN, REACH - 0.1, 8)
    for i, centre in enumerate(ring):
        pillar(model, centre, (0.0, 3.6))
        Run(model, ring[i - 1], centre, 0.6).wall((3.6, 4.1))
    return model


def bridge() -> Model:
    model = Model()
    ends = (-HALF_LENGTH, 0.0), (HALF_LENGTH, 0.0)
    span = Run(model, *ends, 2 * HALF_WIDTH)
    arch = [(0.0, -2.0), (1.5, -1.1), (3.0, -SLAB)]
    underside = arch + [(span.length - along, y) for along, y in arch[::-1]]
    span.extrude([*underside, (span.length, 0.0), (0.0, 0.0)])
    for z in (RAIL / 2 - HALF_WIDTH, HALF_WIDTH - RAIL / 2):
        Run(model, (-HALF_LENGTH, z), (HALF_LENGTH, z), RAIL).parapet(0.0)
    return model


def stairs() -> Model:
    """Rises toward +x, between two landings."""
    model = Model()
    landing = HALF_LENGTH - 1.5
    model.box((-HALF_LENGTH, HALF_LENGTH), (-SLAB, 0.0), (-HALF_WIDTH, HALF_WIDTH))
    clear = HALF_WIDTH - RAIL
    Run(model, (-landing, 0.0), (landing, 0.0), 2 * clear).stairs((0.0, RISE))
    model.box((landing, HALF_LENGTH), (0.0, RISE), (-clear, clear))
    for z in (RAIL / 2 - HALF_WIDTH, HALF_WIDTH - RAIL / 2):
        Run(model, (-HALF_LENGTH, z), (-landing - 0.6, z), RAIL).parapet(0.0)
        Run(model, (-landing - 0.6, z), (landing - 0.6, z), RAIL).ramp((0.0, RISE), PARAPET)
        Run(model, (landing - 0.6, z), (HALF_LENGTH, z), RAIL).wall((0.0, RISE + PARAPET))
    return model


def balcony() -> Model:
    """Its open edge lies on x = 0, and it juts toward +x."""
    model = Model()
    centre, angles = (1.2, 0.0), range(-90, 91, 20)
    bow = [polar(centre, HALF_WIDTH, angle) for angle in angles]
    island(model, [(0.0, -HALF_WIDTH), *bow, (0.0, HALF_WIDTH)], 2.0, centre[0])
    for span in zip(angles, angles[1:]):
        model.sector(centre, (HALF_WIDTH - RAIL, HALF_WIDTH), span, (0.0, PARAPET))
    for z in (RAIL / 2 - HALF_WIDTH, HALF_WIDTH - RAIL / 2):
        Run(model, (0.0, z), (centre[0], z), RAIL).parapet(0.0)
    return model


PARTS = (court, rotunda, bridge, stairs, balcony)
