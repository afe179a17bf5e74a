"""Writes the built-in levels. From the repository's root: python3 -B meshes/generator"""

from pathlib import Path

from citadel import citadel
from concourse import concourse
from depot import depot
from highlands import highlands
from props import boulder
from station import MODULES
from terraces import PARTS
from uplands import uplands_png

MESHES = Path(__file__).resolve().parent.parent

for level in (citadel, highlands, concourse, depot):
    name, model = level.__name__, level()
    (MESHES / f"{name}.obj").write_bytes(model.obj_text(name).encode())

(MESHES / "props" / "boulder.obj").write_bytes(boulder().obj_text("boulder").encode())

for module in MODULES:
    name, model = module.__name__, module()
    (MESHES / "station" / f"{name}.obj").write_bytes(model.obj_text(f"station {name}").encode())

for part in PARTS:
    name, model = part.__name__, part()
    (MESHES / "terraces" / f"{name}.obj").write_bytes(model.obj_text(f"terrace {name}").encode())

(MESHES / "uplands.png").write_bytes(uplands_png())
