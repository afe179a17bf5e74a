"""Shares out the samples of measure-window.sh among frames, and prints a row of its table."""

import re
import sys
from collections import Counter
from collections.abc import Iterable
from statistics import median

SAMPLE_MS = 0.1
LINE = re.compile(r"\s*(?P<event>\S+):\s+(?P<address>[0-9a-f]+) (?P<symbol>.*) \((?P<file>.*)\)$")
# Both sides call these, so their samples go to whichever ran last.
SHARED = re.compile(r"^\[(kernel|vdso)|/(libc|libm|libgcc_s|ld-linux[^/]*)\.so")
AFTER_SIMULATION = re.compile(r"egui|eframe|epaint|navscope::app::(?!simulation)")


def frames_of(lines: Iterable[str], binary: str, frame_start: int) -> list[Counter[str]]:
    """The samples of each whole frame, by who took them."""
    frames: list[Counter[str]] = [Counter()]
    owner = "window"
    for sample in filter(None, map(LINE.match, lines)):
        if sample["event"].startswith("mem:"):
            owner = "window" if int(sample["address"], 16) == frame_start else "simulation"
            if owner == "window":
                frames.append(Counter())
            continue
        if sample["file"] != binary:
            owner = owner if SHARED.search(sample["file"]) else "driver"
        elif owner != "simulation" or AFTER_SIMULATION.search(sample["symbol"]):
            owner = "window"
        frames[-1][owner] += 1
    return frames[1:-1]


def main(name: str, binary: str, frame_start: str) -> None:
    frames = frames_of(sys.stdin, binary, int(frame_start, 16))
    if not frames:
        sys.exit("error: no whole frame was recorded; give each row more seconds")
    window, simulation, driver = (
        [frame[owner] * SAMPLE_MS for frame in frames] for owner in ("window", "simulation", "driver")
    )
    times = (median(window), max(window), median(simulation), median(driver))
    print(f"| {name} | {len(frames)} |", *(f"{time:.1f} |" for time in times))


if __name__ == "__main__":
    main(*sys.argv[1:])
