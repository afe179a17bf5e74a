"""Closed solids, wound outward, gathered into an OBJ file. Metres, Y up; angles in degrees."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

Point = tuple[float, float, float]
Plan = tuple[float, float]  # x, z
Span = tuple[float, float]  # from, to


def polar(centre: Plan, radius: float, angle: float) -> Plan:
    """Angle 0 is toward +x, and 90 toward +z."""
    radians = math.radians(angle)
    return centre[0] + radius * math.cos(radians), centre[1] + radius * math.sin(radians)


def circle(centre: Plan, radius: float, sides: int, turn: float = 0.0) -> list[Plan]:
    return [polar(centre, radius, turn + 360 * (i + 0.5) / sides) for i in range(sides)]


def at_height(outline: Sequence[Plan], y: float) -> list[Point]:
    return [(x, y, z) for x, z in outline]


def signed_volume(faces: Sequence[Sequence[Point]]) -> float:
    total = 0.0
    for (ax, ay, az), *rest in faces:
        for (bx, by, bz), (cx, cy, cz) in zip(rest, rest[1:]):
            total += ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
    return total / 6


@dataclass
class Model:
    """Solids may touch and overlap; each has vertices of its own."""

    lines: list[str] = field(default_factory=list)
    vertex_count: int = 0

    def group(self, name: str) -> None:
        self.lines.append(f"g {name}")

    def solid(self, faces: Sequence[Sequence[Point]]) -> None:
        """Adds faces that close a volume and all wind the same way, outward or inward."""
        direction = 1 if signed_volume(faces) > 0 else -1
        numbers: dict[str, int] = {}
        face_lines = []
        for face in faces:
            texts = [" ".join(f"{round(c, 3) + 0.0:g}" for c in p) for p in face[::direction]]
            corners = [numbers.setdefault(t, self.vertex_count + len(numbers) + 1) for t in texts]
            distinct = dict.fromkeys(corners)
            if len(distinct) >= 3:
                face_lines.append("f " + " ".join(map(str, distinct)))
        self.lines += [f"v {text}" for text in numbers] + face_lines
        self.vertex_count += len(numbers)

    def loft(self, *rings: Sequence[Point]) -> None:
        """Joins convex rings of equally many points, and caps the first and the last."""
        faces = [rings[0][::-1], rings[-1]]
        for low, high in zip(rings, rings[1:]):
            faces += [[low[i - 1], low[i], high[i], high[i - 1]] for i in range(len(low))]
        self.solid(faces)

    def prism(self, outline: Sequence[Plan], y: Span) -> None:
        self.loft(at_height(outline, y[0]), at_height(outline, y[1]))

    def box(self, x: Span, y: Span, z: Span) -> None:
        self.prism([(x[0], z[0]), (x[1], z[0]), (x[1], z[1]), (x[0], z[1])], y)

    def lathe(self, centre: Plan, profile: Sequence[Span], sides: int, turn: float = 0.0) -> None:
        """A round solid from (radius, y) pairs, bottom to top."""
        self.loft(*(at_height(circle(centre, r, sides, turn), y) for r, y in profile))

    def sector(self, centre: Plan, radii: Span, angles: Span, y: Span) -> None:
        """One block of a ring."""
        corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
        self.prism([polar(centre, radii[r], angles[a]) for r, a in corners], y)

    def obj_text(self, name: str) -> str:
        header = f"# navscope's {name} level, written by meshes/generator. Metres, Y up."
        return "\n".join([header, *self.lines, ""])
