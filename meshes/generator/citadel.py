"""A castle on four storeys. It rises toward −z, so that most of it shows from the +z side."""

from masonry import RISER, Opening, Run, crate, pillar, round_battlement
from solids import Model, at_height, circle

RAMPART = 4.5
KEEP_ROOF = 9.0
LOOKOUT = 12.0
LOWER = (0.0, RAMPART)


def citadel() -> Model:
    model = Model()
    for part in (ground, curtain_wall, terrace, viaduct, barracks, yard, keep, lookout, rotunda):
        model.group(part.__name__)
        part(model)
    return model


def ground(model: Model) -> None:
    outline = [(-30, -28), (30, -28), (37, -21), (37, 24), (30, 31), (-30, 31), (-37, 24), (-37, -21)]
    model.loft(at_height(outline, -1.5), at_height(outline, 0))


def curtain_wall(model: Model) -> None:
    Run(model, (-26, 20), (26, 20), 4).wall(LOWER, [Opening(26, 5, 3.8, 1.6)])
    for side in (-1, 1):
        postern = Opening(21.5, 2.4, 3.0, 1.0)
        Run(model, (28 * side, -13), (28 * side, 20), 4).wall(LOWER, [postern])
        Run(model, (29.75 * side, -27.5), (29.75 * side, 15.7), 0.5).battlement(RAMPART)
        Run(model, (5.5 * side, 21.75), (23.7 * side, 21.75), 0.5).battlement(RAMPART)

        bastion, top = (28 * side, 20), RAMPART + RISER
        model.lathe(bastion, [(5.3, 0), (4.4, 2), (4.4, 3.6), (4.9, 4.1), (4.9, top)], 24)
        round_battlement(model, bastion, 4.9, (-75, 165) if side > 0 else (15, 255), top)
        turret(model, (4.4 * side, 23.0), 0, 6.6, 1.5)
    Run(model, (-3.6, 21.75), (3.6, 21.75), 0.5).battlement(RAMPART)


def turret(model: Model, centre: tuple[float, float], foot: float, eaves: float, r: float) -> None:
    shaft = [(r * 1.15, foot), (r, foot + 1), (r, eaves - 0.5), (r * 1.3, eaves)]
    model.lathe(centre, [*shaft, (0, eaves + 2.2 * r)], 12)


def terrace(model: Model) -> None:
    """The upper ward, with a cloister under its front edge."""
    model.box((-30, 30), LOWER, (-28, -13))
    model.box((-26, 26), (RAMPART - 0.5, RAMPART), (-13, -8.8))
    Run(model, (-30, -27.75), (-10, -27.75), 0.5).battlement(RAMPART)
    Run(model, (8, -27.75), (30, -27.75), 0.5).battlement(RAMPART)
    for start, end, bays in [(-22, -4, 4), (4, 13, 2), (17, 26, 2)]:
        Run(model, (start, -8.4), (end, -8.4), 0.8).arcade(LOWER, bays, 1.0)
        Run(model, (start, -8.2), (end, -8.2), 0.4).parapet(RAMPART)
    for x in [(-26, -22), (-4, 4), (13, 17)]:
        model.box(x, LOWER, (-8.8, -8))

    Run(model, (0, 1), (0, -8), 6.8).stairs(LOWER)
    Run(model, (-24.2, 6), (-24.2, -8), 3.6).ramp(LOWER)
    for x, foot, width in [(-3.7, 1, 0.6), (3.7, 1, 0.6), (-22.2, 6, 0.4)]:
        Run(model, (x, foot), (x, -8), width).ramp(LOWER, kerb=1.0)


def viaduct(model: Model) -> None:
    """From the terrace to the gate wall, over the yard."""
    Run(model, (15, -8), (15, 18), 4).arcade(LOWER, 4, 1.4)
    for x in (13.15, 16.85):
        Run(model, (x, -8), (x, 18), 0.3).parapet(RAMPART)


def barracks(model: Model) -> None:
    """Roofless rooms. The store's only door, 0.9 m wide, is too narrow for the default agent."""
    y = (0.0, 2.8)
    Run(model, (-19, -3.75), (-7, -3.75), 0.5).wall(y, [Opening(3, 2.2, 2.4)])
    Run(model, (-19, 11.75), (-7, 11.75), 0.5).wall(y, [Opening(9, 2.6, 2.4)])
    Run(model, (-18.75, -3.5), (-18.75, 11.5), 0.5).wall(y)
    Run(model, (-7.25, -3.5), (-7.25, 11.5), 0.5).wall(y, [Opening(11.2, 3.2, 2.5, 0.4)])
    Run(model, (-18.5, 4), (-7.5, 4), 0.5).wall(y, [Opening(2.8, 2.4)])
    Run(model, (-13, -3.5), (-13, 3.75), 0.5).wall(y, [Opening(3.6, 0.9)])
    model.box((-16.6, -13.4), (0, 1.0), (8.2, 9.2))


def yard(model: Model) -> None:
    fountain = (2.5, 9.5)
    model.lathe(fountain, [(2.6, 0), (2.3, 0.3), (2.3, 1.1), (0.7, 2.9), (0.4, 5.0), (0, 5.7)], 8)
    Run(model, (24.4, 6.5), (24.4, -2.5), 3.2).stairs(LOWER)
    model.box((22.8, 26), LOWER, (-5.3, -2.5))
    crates = [
        (9.2, 0.4, 0, 1.5, 12), (9.6, 2.2, 0, 1.3, -8), (9.3, 0.5, 1.5, 1.1, 38),
        (7.7, 1.4, 0, 1.1, 30), (21.0, 13.0, 0, 1.3, 20), (22.7, 13.9, 0, 1.2, -5),
        (-8.6, -2.3, 0, 1.2, 5), (12.0, 25.6, 0, 1.4, 25), (13.8, 26.3, 0, 1.1, -10),
        (-13.0, 26.0, 0, 1.3, 40), (33.2, -4.0, 0, 1.4, 15),
    ]
    for x, z, floor, size, turn in crates:
        crate(model, (x, z), floor, size, turn)


def keep(model: Model) -> None:
    """A hall under a roof walk, which rings an open court."""
    walls, deck = (RAMPART, KEEP_ROOF), (KEEP_ROOF - 0.5, KEEP_ROOF)
    doors = [Opening(4, 2.4, 3.0, 1.0), Opening(9, 3.6, 3.6, 1.4), Opening(14, 2.4, 3.0, 1.0)]
    Run(model, (-10, -14.4), (8, -14.4), 0.8).wall(walls, doors)
    Run(model, (-10, -27.6), (8, -27.6), 0.8).wall(walls)
    Run(model, (-9.6, -27.2), (-9.6, -14.8), 0.8).wall(walls)
    Run(model, (7.6, -27.2), (7.6, -14.8), 0.8).wall(walls, [Opening(8.2, 2.6, 3.0, 1.0)])
    model.box((-9.2, 7.2), deck, (-27.2, -24))
    model.box((-9.2, 7.2), deck, (-18, -14.8))
    model.box((-9.2, -5.5), deck, (-24, -18))
    model.box((3.5, 7.2), deck, (-24, -18))
    for x in (-6.1, 4.1):
        for z in (-24.6, -17.4):
            pillar(model, (x, z), (RAMPART, deck[0]))

    for z in (-14.25, -27.75):
        Run(model, (-9.4, z), (7.4, z), 0.5).battlement(KEEP_ROOF)
    for centre in [(-10, -14.2), (8, -14.2), (-10, -26.8), (8, -26.8)]:
        turret(model, centre, RAMPART, KEEP_ROOF + 2.6, 1.05)
    Run(model, (-12.8, -13.5), (-12.8, -21.5), 3.2).stairs(walls)
    model.box((-14.4, -10), walls, (-25, -21.5))


def lookout(model: Model) -> None:
    """A tower with a winding stair, and a footbridge to it from the keep's roof."""
    centre, core, rim = (19.5, -19.5), 3.2, 6.4
    steps = round((LOOKOUT - RAMPART) / RISER)
    for i in range(steps + 6):
        top = min(RAMPART + (i + 1) * RISER, LOOKOUT)
        model.sector(centre, (core - 0.2, rim), (36 + 8 * i, 44 + 8 * i), (RAMPART, top))
    model.prism(circle(centre, core, 24), (RAMPART, LOOKOUT + RISER))
    round_battlement(model, centre, core, (-30, 255), LOOKOUT + RISER)

    bridge = Run(model, (8, -19.5), (13.5, -19.5), 3.0)
    bridge.wall((KEEP_ROOF - 1.6, KEEP_ROOF + 0.1), [Opening(2.65, 4.7, 1.2, 1.2)])


def rotunda(model: Model) -> None:
    """A ring of pillars on two steps."""
    centre, floor = (-22.2, -19.5), RAMPART + 2 * RISER
    model.prism(circle(centre, 5.2, 24), (RAMPART, RAMPART + RISER))
    model.prism(circle(centre, 4.6, 24), (RAMPART + RISER, floor))
    for foot in circle(centre, 3.8, 6):
        pillar(model, foot, (floor, floor + 3.6))
    for angle in range(0, 360, 15):
        model.sector(centre, (3.35, 4.25), (angle, angle + 15), (floor + 3.6, floor + 4.2))
