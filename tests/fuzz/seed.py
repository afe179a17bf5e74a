"""Fills corpus/ with a few small files for each target: `python3 seed.py PATH/TO/navscope`."""

import base64
import json
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
FIXTURES = HERE.parent / "fixtures"
NAVMESH_HEADER = 24

OBJ = "g a b\nv 0 0 0\nv 0 0 4\nv 1,5 0 1\nv 4 0 \\\n0\nvt 0 0\nf 1/1 -3//1 3 4 # dart\n"
MESHES = [
    "mesh 2 4 2\n0 0 1 0\n9 0 1 0\n9 7 1 0\n0 7 1 1\n3 0 1 2 1 -1 -1\n3 0 2 3 -1 0 -1\n",
    "mesh 3 5 2\n0 0 9 0 9 7 0 7 2 3.5\n1 3 1 2 3 -2 0 0\n1 4 1 3 4 5 0 -1 0 0\n",
]
GEOMETRY_SET = (
    "f yard.obj\ns 0.3 0.2 2 0.6 0.9 90 8 20 12 1.3 6 6 1 0 0 0 0 9 9 9 32\n"
    "c 1 0 0 8.5 0 0 0.6 1 5 8\nv 3 1 -1.5 2.5\n0.5 0 0\n4.5 0 0\n4.5 0 3.5\n"
)
TEST_CASE = "s Solo Mesh\nf yard.obj\npf -8.5 0 3 7.5 0 2 0x3 0x0\nrc 1 0 1 4 0 2 ffef 0\n"
PAIRS = [
    "# sx sy sz ex ey ez\n1.5 2 3\t4 5 6 # a\n",
    "id;sx;sy;sz;ex;ey;ez\n0;1,5;2;3;4;5;6\n",
    'name,to_x,to_y,to_z,Start X (m),Start Y,Start Z\n"a, b",1,2,3,4.5,5,6\n',
    "#\tx\ty\tz\tx\ty\tz\n1\t2\t3\t4\t5\t6\t7\n",
]


def write(target: str, *seeds: str | bytes) -> None:
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)


def fixture(name: str) -> bytes:
    return (FIXTURES / name).read_bytes()


def built(navscope: str, extension: str, *options: str) -> bytes:
    """A small mesh with a link and a mound."""
    with tempfile.TemporaryDirectory() as folder:
        scene, out = Path(folder, "yard.toml"), Path(folder, f"out.{extension}")
        Path(folder, "yard.obj").write_bytes(fixture("yard.obj"))
        scene.write_text(
            "[[piece]]\nfile = 'yard.obj'\nleave_out = ['tarpaulin']\n"
            "[[link]]\nfrom = [2, 0, 2]\nto = [9, 0, 8]\n"
        )
        command = [navscope, "build", scene, "-o", out, "--up", "z", "--scale", "0.5", *options]
        subprocess.run(command, check=True, capture_output=True)
        return out.read_bytes()


def gltf() -> list[str | bytes]:
    """A floor with instances and a sparse morph target, as GLB and as text."""
    data = struct.pack("<12f6B2x", 0, 0, 0, 0, 0, 2, 3, 0, 2, 3, 0, 0, 0, 1, 2, 0, 2, 3)
    points = {"componentType": 5126, "type": "VEC3", "count": 4}
    indices = {"bufferView": 1, "componentType": 5121}
    sparse = {"count": 1, "indices": indices, "values": {"bufferView": 0}}
    primitive = {"attributes": {"POSITION": 0}, "indices": 1, "targets": [{"POSITION": 2}]}
    instancing = {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0, "SCALE": 2}}}
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [
            {"name": "a", "mesh": 0, "children": [1], "rotation": [0, 1, 0, 0]},
            {"mesh": 0, "scale": [-1, 1, 1], "weights": [1], "extensions": instancing},
        ],
        "meshes": [{"name": "b", "primitives": [primitive | {"mode": 4}]}],
        "accessors": [
            points | {"bufferView": 0},
            indices | {"type": "SCALAR", "count": 6},
            points | {"sparse": sparse},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": 48, "byteStride": 12},
            {"buffer": 0, "byteOffset": 48, "byteLength": 6},
        ],
    }
    text = json.dumps(document | {"buffers": [{"byteLength": len(data)}]}).encode()
    text += b" " * (-len(text) % 4)
    glb = struct.pack("<4s3I4s", b"glTF", 2, 28 + len(text) + len(data), len(text), b"JSON")
    glb += text + struct.pack("<I4s", len(data), b"BIN") + data
    uri = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    return [glb, json.dumps(document | {"buffers": [{"byteLength": len(data), "uri": uri}]})]


def main(navscope: str) -> None:
    write("obj", OBJ, fixture("yard.obj"), fixture("prop.obj"))
    write("text", *(f"o café\r\n{OBJ}".encode(code) for code in ["utf-16-be", "utf-32", "cp1252"]))
    write("gltf", *gltf())
    write("height_map", fixture("slope.png"))
    write("polyanya", *MESHES)
    write("geometry_set", GEOMETRY_SET)
    write("test_case", TEST_CASE)
    write("pairs", *PAIRS)
    # One table at a time is quicker to run, and to change, than all of them.
    tables = fixture("version-1.toml").split(b"\n\n")[1:]
    piece = b"\n[[piece]]\nfile = 'slope.png'\npixel_size = 40\nwhite_height = 1\n"
    scenes = [fixture("version-1.toml"), fixture("version-1-saved.toml")]
    write("scene", *scenes, *(table + piece for table in tables))
    meshes = [built(navscope, "navmesh", "--tile-size", cells) for cells in ["0", "32"]]
    write("navmesh", *(mesh[NAVMESH_HEADER:] for mesh in meshes))
    tiled = built(navscope, "bin", "--bin-tile-size", "10", "--bin-refs", "64")
    write("detour", built(navscope, "bin"), tiled)


if __name__ == "__main__":
    main(sys.argv[1])
