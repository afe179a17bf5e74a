"""The modules of a space station, each about its own Y axis. station.toml puts them together."""

from collections.abc import Callable, Sequence

from solids import Model, Plan, Span, at_height, polar

AXIS: Plan = (0.0, 0.0)


def hoop(model: Model, section: Sequence[Span], sides: int, gaps: Sequence[int] = ()) -> None:
    """Sweeps a convex section of (radius, y) pairs round the axis, but for the sides in `gaps`."""
    for side in range(sides):
        if side not in gaps:
            ends = (360 * (side + half) / sides for half in (-0.5, 0.5))
            model.loft(*([at_height([polar(AXIS, r, a)], y)[0] for r, y in section] for a in ends))


def wall(model: Model, radii: Span, y: Span, sides: int, gaps: Sequence[int] = ()) -> None:
    section = [(radii[0], y[0]), (radii[1], y[0]), (radii[1], y[1]), (radii[0], y[1])]
    hoop(model, section, sides, gaps)


def spoke(model: Model, angle: float, radii: Span, half_width: float, y: Span) -> None:
    corners = [(0, -1), (1, -1), (1, 1), (0, 1)]
    outline = [polar(polar(AXIS, radii[r], angle), half_width * s, angle + 90) for r, s in corners]
    model.prism(outline, y)


def wheel() -> Model:
    """A rim on four spokes, and a hollow hub with a port at each pole and four in its side."""
    model = Model()
    model.group("rim")
    section = [(20 + r, 1.15 * y) for r, y in (polar(AXIS, 2.3, 22.5 + 45 * i) for i in range(8))]
    hoop(model, section, 32)
    for angle in range(45, 360, 90):
        spoke(model, angle, (7.2, 18.5), 0.8, (-0.8, 0.8))
        spoke(model, angle, (17.0, 23.0), 2.2, (-3.0, 3.0))
    model.group("hub")
    wall(model, (7.0, 7.8), (-2.8, 2.8), 8, gaps=(0, 2, 4, 6))
    for up in (-1, 1):
        hoop(model, [(7.0, 2.8 * up), (8.2, 2.8 * up), (8.2, 3.8 * up), (7.0, 3.8 * up)], 8)
        hoop(model, [(7.0, 3.8 * up), (7.8, 3.8 * up), (4.6, 7.0 * up), (3.8, 7.0 * up)], 8)
        wall(model, (3.8, 4.9), (7.0 * up, 8.2 * up), 8)
    return model


def hangar() -> Model:
    """A ribbed tube, open at both ends, with two hatches half-way."""
    model = Model()
    model.group("hull")
    wall(model, (5.4, 6.0), (-2.6, 2.6), 8, gaps=(0, 4))
    for up in (-1, 1):
        wall(model, (5.4, 6.0), (2.6 * up, 9.0 * up), 8)
        for y in (2.6, 8.2):
            wall(model, (5.9, 6.6), (y * up, (y + 0.8) * up), 8)
        hoop(model, [(5.4, 9.0 * up), (6.0, 9.0 * up), (4.4, 11.5 * up), (3.8, 11.5 * up)], 8)
        wall(model, (3.8, 4.7), (11.5 * up, 12.4 * up), 8)
    return model


def solar() -> Model:
    """A boom with four panels on each side."""
    model = Model()
    model.group("boom")
    profile = [(0.8, -12.0), (1.7, -11.0), (1.7, -8.0), (0.5, -7.0), (0.5, 11.5), (0.0, 13.0)]
    model.lathe(AXIS, profile, 8)
    model.group("panels")
    for y in (-4.0, 0.4, 4.8, 9.2):
        model.box((-2.0, 2.0), (y - 0.25, y + 0.25), (-0.25, 0.25))
        for x in ((-11.0, -1.8), (1.8, 11.0)):
            model.box(x, (y - 1.9, y + 1.9), (-0.12, 0.12))
    return model


def tanks() -> Model:
    """Four tanks strapped to a spine, over an engine's bell."""
    model = Model()
    model.group("spine")
    model.lathe(AXIS, [(1.2, -7.0), (1.2, 7.0), (2.0, 7.5), (2.0, 8.5), (1.0, 9.3)], 12)
    model.lathe(AXIS, [(3.6, -11.5), (3.1, -9.5), (2.2, -7.9), (1.0, -6.8)], 12)
    model.group("tanks")
    half = [(0.8, 6.0), (1.8, 5.4), (2.4, 4.2), (2.4, 2.9), (2.6, 2.9), (2.6, 2.2), (2.4, 2.2)]
    profile = [(r, -y) for r, y in half] + half[::-1]
    for angle in range(45, 360, 90):
        model.lathe(polar(AXIS, 3.9, angle), profile, 12)
        spoke(model, angle, (1.0, 2.0), 0.4, (-3.0, 3.0))
    return model


def dish() -> Model:
    """An aerial on a drum."""
    model = Model()
    model.group("mount")
    model.lathe(AXIS, [(1.4, -6.0), (2.2, -5.2), (2.2, -2.4), (1.0, -1.6), (1.9, 0.2)], 16)
    model.lathe(AXIS, [(0.25, 0.2), (0.25, 4.6), (0.8, 4.8), (0.8, 5.6), (0.0, 6.4)], 8)
    model.group("dish")
    curve = [(r, r * r / 20) for r in (1.6, 3.6, 5.6, 7.5)]
    for (inner, low), (outer, high) in zip(curve, curve[1:]):
        hoop(model, [(inner, low - 0.3), (outer, high - 0.3), (outer, high), (inner, low)], 16)
    return model


MODULES: tuple[Callable[[], Model], ...] = (wheel, hangar, solar, tanks, dish)
