"""A height map: a crater, terraces and buttes, and a gorge with one ford."""

import math
import struct
import zlib

from highlands import fade, mix

PIXELS = 129
# As in uplands.toml.
PIXEL_SIZE = 1.0
WHITE_HEIGHT = 24.0
CRATER = (92.0, 36.0)
# Centre, radius and height.
HILLS = [((104, 100), 17, 7.5), ((78, 116), 11, 3.0), ((14, 112), 14, 4.0)]
BUTTES = [((108, 104), 8, 6.0), ((80, 92), 4.5, 5.0), ((16, 100), 6, 5.5)]


def height(x: float, z: float) -> float:
    y = 4.5 + 0.9 * math.sin(x / 9 + 2) * math.cos(z / 11) + 0.3 * math.sin((2 * x - z) / 9)
    y += sum(top * math.exp(-((math.dist((x, z), at) / r) ** 2)) for at, r, top in HILLS)

    for at, radius, rise in BUTTES:
        out = math.dist((x, z), at) + 0.12 * radius * math.sin(3 * math.atan2(z - at[1], x - at[0]))
        y += rise * fade(out, radius - 1.5, radius + 2.5)

    # The crater's inside is all cliff, but for a breach toward the valley.
    bearing = math.atan2(z - CRATER[1], x - CRATER[0])
    out = math.dist((x, z), CRATER) - 0.8 * math.sin(3 * bearing)
    cone = mix(y, 16.5, fade(out, 12, 39))
    crater = mix(cone, 8.5, fade(out, 9.5, 15))
    y = mix(crater, min(crater, 8.5), fade(abs(bearing - 2.2) * out, 2.5, 8))

    # Two terraces, whose cliffs ease into ramps at opposite ends.
    for radius, rise, ramp in [(44, 5.0, 1.25), (25, 5.5, 0.2)]:
        bearing = math.atan2(z - 8, x - 4)
        out = math.dist((x, 0.75 * z), (4, 6)) - radius - 1.6 * math.sin(7 * bearing + radius)
        width = mix(1.8, 8.0, fade(abs(bearing - ramp), 0.1, 0.35))
        y += rise * fade(out, -width, width)

    river = 60 + 0.1 * (64 - z) + 7 * math.sin(z / 13 + 2.6) - 14 * fade(z, 128, 60)
    return mix(y, 0.3, fade(abs(x - river), 2, mix(5.5, 15, fade(abs(z - 72), 8, 26))))


def chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def uplands_png() -> bytes:
    """Greyscale, in 16 bits."""
    rows = b""
    for row in range(PIXELS):
        heights = (height(column * PIXEL_SIZE, row * PIXEL_SIZE) for column in range(PIXELS))
        rows += struct.pack(f">x{PIXELS}H", *(round(y / WHITE_HEIGHT * 65535) for y in heights))
    header = struct.pack(">IIBBBBB", PIXELS, PIXELS, 16, 0, 0, 0, 0)
    chunks = [(b"IHDR", header), (b"IDAT", zlib.compress(rows, 9)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*each) for each in chunks)
