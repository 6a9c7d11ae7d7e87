#!/usr/bin/env python3
"""Checks Fairway's DXF files against ezdxf.

Usage: tools/peers/dxf.py FAIRWAY FILE...        Needs: pip install ezdxf numpy

Each file is smoothed in place and written bare. Both results must pass ezdxf's audit. The first
must keep all that is not a curve's geometry, and both must show in ezdxf what Fairway reads.
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path

import ezdxf
import numpy as np
from ezdxf import disassemble
from ezdxf import path as paths
from ezdxf.document import Drawing
from ezdxf.lldxf.tagwriter import TagCollector

Point = tuple[float, float, float]

CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX", "LWPOLYLINE", "POLYLINE", "HATCH"}
LOOKS = ("layer", "color", "true_color", "linetype", "lineweight")
# As a share of the drawing's size. ezdxf draws arcs and rational splines as cubics.
TOLERANCE = 2e-3


def run(*command: object) -> bool:
    result = subprocess.run([str(part) for part in command], capture_output=True, text=True)
    # Status 1 is a verdict on the curves, and the file is written all the same.
    if result.returncode > 1:
        print(" ", result.stderr.strip())
    return result.returncode <= 1


def faults(file: Path) -> int:
    auditor = ezdxf.readfile(file).audit()
    return len(auditor.errors) + len(auditor.fixes)


def facts(drawing: Drawing) -> Counter[str]:
    """The looks of each curve, and all the groups of every other entity."""
    found: Counter[str] = Counter()
    for block in drawing.blocks:
        for entity in block:
            if entity.dxftype() in CURVES:
                own = [entity.dxf.get(name) for name in LOOKS]
            else:
                own = [tag for tag in TagCollector.dxftags(entity) if tag.code not in (5, 330)]
            found[repr((block.name, own))] += 1
    return found


def shows_the_same(fairway: str, file: Path) -> bool:
    """Whether the ends of Fairway's segments lie on the curves that ezdxf makes of the file."""
    document = file.with_suffix(".json")
    if not run(fairway, "convert", file, document):
        return False
    segments = [s for p in json.loads(document.read_text())["paths"] for s in p["segments"]]
    ends = np.array([[*s["points"][i], 0][:3] for s in segments for i in (0, -1)])
    reach = TOLERANCE * np.linalg.norm(np.ptp(ends, axis=0))
    drawing = ezdxf.readfile(file)
    entities = disassemble.recursive_decompose(drawing.modelspace() or drawing.paperspace())
    chords: list[tuple[Point, Point]] = []
    for entity in (entity for entity in entities if entity.dxftype() in CURVES):
        is_hatch = entity.dxftype() == "HATCH"
        for curve in paths.from_hatch(entity) if is_hatch else [paths.make_path(entity)]:
            points = [point.xyz for point in curve.flattening(reach / 10)]
            chords += pairwise(points)
    start, end = np.array(chords).transpose(1, 0, 2)
    along = end - start
    squares = np.maximum((along**2).sum(axis=1), 1e-300)

    def distance(point: np.ndarray) -> float:
        shares = np.clip(((point - start) * along).sum(axis=1) / squares, 0, 1)
        return float(np.linalg.norm(start + shares[:, None] * along - point, axis=1).min())

    return all(distance(point) <= reach for point in ends)


def trial(fairway: str, file: Path, folder: Path) -> dict[str, bool]:
    edited, bare = folder / "edited.dxf", folder / "bare.dxf"
    is_edited = run(fairway, "smooth", file, "-o", edited)
    is_bare = run(fairway, "convert", file, bare, "--bare")
    return {
        "edited: changed": is_edited and edited.read_bytes() != file.read_bytes(),
        "edited: other entities kept": is_edited
        and not facts(ezdxf.readfile(file)) - facts(ezdxf.readfile(edited)),
        "edited: no new fault in the audit": is_edited and faults(edited) <= faults(file),
        "edited: same curves": is_edited and shows_the_same(fairway, edited),
        "bare: no fault in the audit": is_bare and faults(bare) == 0,
        "bare: same curves": is_bare and shows_the_same(fairway, bare),
    }


def main(fairway: str, *files: str) -> None:
    passed: Counter[str] = Counter()
    tried = 0
    for file in map(Path, files):
        try:
            ezdxf.readfile(file)
        except (ezdxf.DXFError, ValueError, IndexError) as error:
            print(f"{file.name}: left out, as ezdxf cannot read it: {error}")
            continue
        with tempfile.TemporaryDirectory() as folder:
            results = trial(fairway, file, Path(folder))
        tried += 1
        passed.update({check: int(holds) for check, holds in results.items()})
        for check in (check for check, holds in results.items() if not holds):
            print(f"{file.name}: not so: {check}")
    for check, count in passed.items():
        print(f"{check}: {count} of {tried}")


if __name__ == "__main__":
    main(*sys.argv[1:])
