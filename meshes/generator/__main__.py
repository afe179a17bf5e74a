"""Writes the built-in levels. From the repository's root: python3 -B meshes/generator"""

from pathlib import Path

from citadel import citadel
from highlands import highlands

MESHES = Path(__file__).resolve().parent.parent

for name, model in [("citadel", citadel()), ("highlands", highlands())]:
    (MESHES / f"{name}.obj").write_bytes(model.obj_text(name).encode())
