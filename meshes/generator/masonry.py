"""Walls, arches, stairs and battlements, laid along a line in plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from solids import Model, Plan, Span

RISER = 0.25
ARCH_BLOCKS = 8
# Higher than the default agent climbs.
PARAPET = 1.0
MERLON = 1.6


@dataclass(frozen=True)
class Opening:
    """A way through a wall. Without a height it is open to the sky."""

    centre: float
    width: float
    height: float | None = None
    arch_rise: float = 0.0


@dataclass(frozen=True)
class Run:
    """A strip in plan, given by its centre line and its width."""

    model: Model
    start: Plan
    end: Plan
    width: float

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    def extrude(self, profile: Sequence[Span]) -> None:
        """Fills the strip's width with a convex side view of (distance along, y) points."""
        (x, z), length = self.start, self.length
        dx, dz = (self.end[0] - x) / length, (self.end[1] - z) / length
        self.model.loft(*(
            [(x + dx * along - dz * side, y, z + dz * along + dx * side) for along, y in profile]
            for side in (-self.width / 2, self.width / 2)
        ))

    def block(self, along: Span, y: Span) -> None:
        self.extrude([(along[0], y[0]), (along[1], y[0]), (along[1], y[1]), (along[0], y[1])])

    def wall(self, y: Span, openings: Sequence[Opening] = ()) -> None:
        done = 0.0
        for opening in openings:
            left = opening.centre - opening.width / 2
            self.block((done, left), y)
            done = left + opening.width
            if opening.height is None:
                continue
            crown = y[0] + opening.height
            if opening.arch_rise:
                self._arch(opening, crown, y[1])
            else:
                self.block((left, done), (crown, y[1]))
        self.block((done, self.length), y)

    def _arch(self, opening: Opening, crown: float, top: float) -> None:
        curve = [
            (
                opening.centre - opening.width / 2 * math.cos(angle),
                crown - opening.arch_rise * (1 - math.sin(angle)),
            )
            for angle in (math.pi * i / ARCH_BLOCKS for i in range(ARCH_BLOCKS + 1))
        ]
        for a, b in zip(curve, curve[1:]):
            self.extrude([a, b, (b[0], top), (a[0], top)])

    def arcade(self, y: Span, bays: int, pier: float) -> None:
        bay = (self.length - pier) / bays
        height = y[1] - y[0] - 0.7
        centres = (pier / 2 + bay * (i + 0.5) for i in range(bays))
        self.wall(y, [Opening(centre, bay - pier, height, 1.5) for centre in centres])

    def stairs(self, y: Span) -> None:
        steps = round((y[1] - y[0]) / RISER)
        tread = self.length / steps
        for i in range(steps):
            self.block((i * tread, (i + 1) * tread), (y[0], y[0] + (i + 1) * RISER))

    def ramp(self, y: Span, kerb: float = 0.0) -> None:
        """A wedge that rises along the strip; `kerb` lifts its top to make a side wall."""
        self.extrude([(0, y[0]), (self.length, y[0]), (self.length, y[1] + kerb), (0, y[0] + kerb)])

    def parapet(self, floor: float) -> None:
        self.wall((floor, floor + PARAPET))

    def battlement(self, floor: float) -> None:
        self.parapet(floor)
        parts = 2 * round(self.length / 2.6) + 1
        part = self.length / parts
        for i in range(1, parts, 2):
            self.block((i * part, (i + 1) * part), (floor + PARAPET, floor + MERLON))


def round_battlement(model: Model, centre: Plan, radius: float, angles: Span, y: float) -> None:
    """Blocks of 15 degrees, high and low by turns."""
    for i, angle in enumerate(range(round(angles[0]), round(angles[1]), 15)):
        top = y + (PARAPET if i % 2 else MERLON)
        model.sector(centre, (radius - 0.5, radius), (angle, angle + 15), (y, top))


def pillar(model: Model, centre: Plan, y: Span, radius: float = 0.35) -> None:
    wide = radius * 1.5
    profile = [(wide, y[0]), (radius, y[0] + 0.4), (radius * 0.85, y[1] - 0.4), (wide, y[1])]
    model.lathe(centre, profile, 8)


def crate(model: Model, centre: Plan, floor: float, size: float, turn: float) -> None:
    radius = size / math.sqrt(2)
    model.lathe(centre, [(radius, floor), (radius, floor + size)], 4, turn)
