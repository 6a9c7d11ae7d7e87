#!/usr/bin/env python3
"""Compares Fairway's glyphs with those of fontTools (pip install fonttools).

usage: glyphs.py FAIRWAY FONT...

Every glyph of each font is read by both. The letters in SAMPLE also go through .glif files: as
Fairway writes them, as fontTools writes them, and as `fairway smooth` edits those in place.
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from fontTools.pens.basePen import BasePen
from fontTools.pens.pointPen import PointToSegmentPen, SegmentToPointPen
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables._g_l_y_f import USE_MY_METRICS
from fontTools.ufoLib.glifLib import readGlyphFromString, writeGlyphToString

Point = tuple[float, float]
Segment = list[Point]
Contour = list[Segment]

SAMPLE = "Sag3&Ö"
# Glyphs for one command, whose arguments are limited in length.
BATCH = 1000
# In font units. A scaled TrueType component is worked out in single precision.
TOLERANCE = 1e-3


class Contours(BasePen):
    """Gathers closed contours, without their segments of no length."""

    def __init__(self) -> None:
        super().__init__(None)
        self.contours: list[Contour] = []

    def add(self, *rest: Point) -> None:
        start = self._getCurrentPoint()
        if any(point != start for point in rest):
            self.contours[-1].append([start, *rest])

    _lineTo = _qCurveToOne = _curveToOne = add

    def _moveTo(self, point: Point) -> None:
        self.contours.append([])

    def _closePath(self) -> None:
        if self.contours[-1]:
            self.add(self.contours[-1][0][0])
        else:
            self.contours.pop()


def bearing_shift(glyphs: Any, name: str) -> int:
    """How far a renderer moves a TrueType glyph, to give it the side bearing of its metrics."""
    glyph = glyphs.glyfTable[name]
    for component in reversed(getattr(glyph, "components", [])):
        if component.flags & USE_MY_METRICS:
            return bearing_shift(glyphs, component.glyphName)
    return int(glyphs[name].lsb - getattr(glyph, "xMin", 0))


def recorded(glyphs: Any, name: str) -> RecordingPen:
    """A glyph with its components. fontTools gives only a simple glyph its side bearing."""
    whole, shifted = DecomposingRecordingPen(glyphs), RecordingPen()
    glyphs[name].draw(whole)
    is_composite = hasattr(glyphs, "glyfTable") and glyphs.glyfTable[name].isComposite()
    shift = bearing_shift(glyphs, name) if is_composite else 0
    whole.replay(TransformPen(shifted, (1, 0, 0, 1, shift, 0)))
    return shifted


def outline(glyphs: Any, name: str) -> list[Contour]:
    pen = Contours()
    recorded(glyphs, name).replay(pen)
    return pen.contours


def is_same(ours: list[Contour], theirs: list[Contour]) -> bool:
    """Whether all control points agree, wherever each contour starts."""

    def is_near(a: Segment, b: Segment) -> bool:
        pairs = zip(a, b, strict=True)
        gaps = (abs(p - q) for own, other in pairs for p, q in zip(own, other, strict=True))
        return len(a) == len(b) and max(gaps) <= TOLERANCE

    def is_turned(a: Contour, b: Contour) -> bool:
        starts = range(len(a)) if len(a) == len(b) else []
        return any(all(map(is_near, a[start:] + a[:start], b)) for start in starts)

    return len(ours) == len(theirs) and all(map(is_turned, ours, theirs))


def read_glif(file: Path) -> tuple[list[Contour], SimpleNamespace]:
    """Raises an error if the file is not valid."""
    pen, glyph = Contours(), SimpleNamespace()
    readGlyphFromString(file.read_bytes(), glyph, PointToSegmentPen(pen), validate=True)
    return pen.contours, glyph


class Trial:
    def __init__(self, fairway: str, folder: Path) -> None:
        self.fairway, self.folder = fairway, folder
        self.tried: Counter[str] = Counter()
        self.agreed: Counter[str] = Counter()

    def run(self, *arguments: str | Path) -> None:
        done = subprocess.run([self.fairway, *arguments], capture_output=True, text=True)
        # Status 1 is a verdict on the curves, and the file is written all the same.
        if done.returncode not in (0, 1):
            sys.exit(done.stderr)

    def read(self, file: Path, *flags: str) -> dict[int, list[Contour]]:
        """The contours of each glyph, by its place in the text."""
        out = self.folder / "read.json"
        out.unlink(missing_ok=True)
        self.run("convert", file, out, *flags)
        glyphs: dict[int, list[Contour]] = {}
        for path in json.loads(out.read_text())["paths"]:
            contour = [[(x, y) for x, y, _ in own["points"]] for own in path["segments"]]
            glyphs.setdefault(path["style"]["compound"], []).append(contour)
        return glyphs

    def count(self, kind: str, agrees: bool, place: str) -> None:
        self.tried[kind] += 1
        self.agreed[kind] += agrees
        if not agrees:
            print(f"{kind}: {place} differs")

    def whole_font(self, file: Path, font: TTFont) -> None:
        glyphs, order = font.getGlyphSet(), font.getGlyphOrder()
        kind = "TrueType glyphs" if "glyf" in font else "CFF glyphs"
        for first in range(0, len(order), BATCH):
            names, x = order[first : first + BATCH], 0
            ours = self.read(file, "--glyph=/" + "/".join(names))
            for place, name in enumerate(names):
                contours = ours.get(place, [])
                own = [[[(p - x, q) for p, q in points] for points in one] for one in contours]
                self.count(kind, is_same(own, outline(glyphs, name)), f"{file.name} {name}")
                x += glyphs[name].width

    def glif(self, file: Path, glyphs: Any, code: int, name: str) -> None:
        place, wanted = f"{file.name} {name}", outline(glyphs, name)
        ours, theirs, edited = (self.folder / f"{stem}.glif" for stem in "abc")
        for old in (ours, edited):
            old.unlink(missing_ok=True)
        self.run("convert", file, ours, f"--glyph=U+{code:04X}")
        self.count(".glif written", is_same(read_glif(ours)[0], wanted), place)

        anchors = [{"x": 1, "y": 2, "name": "top"}]
        facts = SimpleNamespace(width=glyphs[name].width, unicodes=[code], anchors=anchors)
        recording = recorded(glyphs, name)
        text = writeGlyphToString(name, facts, lambda pen: recording.replay(SegmentToPointPen(pen)))
        theirs.write_text(text)
        self.count(".glif read", is_same(self.read(theirs)[0], wanted), place)

        self.run("smooth", theirs, "-o", edited)
        contours, kept = read_glif(edited)
        agrees = is_same(self.read(edited)[0], contours) and kept == read_glif(theirs)[1]
        self.count(".glif edited in place", agrees, place)


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(sys.argv[1], Path(folder))
        for file in map(Path, sys.argv[2:]):
            font = TTFont(file)
            trial.whole_font(file, font)
            for code, name in (font.getBestCmap() or {}).items():
                if chr(code) in SAMPLE:
                    trial.glif(file, font.getGlyphSet(), code, name)
    for kind, tried in trial.tried.items():
        print(f"{kind}: {trial.agreed[kind]} of {tried} agree")


if __name__ == "__main__":
    main()
