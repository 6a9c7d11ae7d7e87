#!/usr/bin/env python3
"""Compares Fairway's STEP and IGES with OpenCASCADE's, both ways, and prints the counts.

Usage: tools/peers/cad.py FAIRWAY [FILE...]        Needs: pip install cadquery-ocp-novtk

OpenCASCADE writes seeded shapes, and each STEP file given, for Fairway to read. Fairway writes
those shapes, and each file given, for OpenCASCADE to read. Both read seeded IGES files of the
entities that OpenCASCADE does not write.
"""

import json
import math
import random
import subprocess
import sys
import tempfile
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from OCP.Bnd import Bnd_Box
from OCP.BndLib import BndLib_Add3dCurve
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakePolygon
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.collections import Array1_double, Array1_gp_Pnt, Array1_int
from OCP.collections import IndexedMap_TopoDS_Shape_TopTools_ShapeMapHasher as ShapeMap
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.Geom import Geom_BezierCurve, Geom_BSplineCurve
from OCP.GeomAbs import GeomAbs_Parabola
from OCP.GeomAdaptor import GeomAdaptor_Curve
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Elips, gp_Hypr, gp_Parab, gp_Pnt
from OCP.IGESControl import IGESControl_Reader, IGESControl_Writer
from OCP.Message import Message
from OCP.ShapeAnalysis import ShapeAnalysis_Curve
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Reader, STEPControl_Writer
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Shape

Curve: TypeAlias = BRepAdaptor_Curve | GeomAdaptor_Curve
# Its parameters, form, transform and whether it is a part.
Entity = tuple[Sequence[float | str], int, int, bool]

SEEDS = 10
# Of the drawing's size. OpenCASCADE writes nine digits, and refits some edges of faces.
DISTANCE = 1e-6
# Of the whole length, which shows an edge that is read twice.
LENGTH = 1e-5
MILLIMETRES = {"none": 1, "mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8, "px": 25.4 / 96}


def array(kind: type, values: Sequence[object]) -> object:
    result = kind(1, len(values))
    for index, value in enumerate(values, 1):
        result.SetValue(index, value)
    return result


def seeded(seed: int) -> Iterator[tuple[str, TopoDS_Shape]]:
    between = random.Random(seed).uniform

    def point() -> gp_Pnt:
        return gp_Pnt(*(between(-50, 50) for _ in range(3)))

    def frame() -> gp_Ax2:
        return gp_Ax2(point(), gp_Dir(point().XYZ()))

    def edge(*parts: object) -> TopoDS_Shape:
        return BRepBuilderAPI_MakeEdge(*parts).Edge()

    long, short, start, end = between(20, 40), between(5, 15), between(0.1, 2), between(2.5, 6)
    yield "line", edge(point(), point())
    yield "circle", edge(gp_Circ(frame(), long))
    yield "arc", edge(gp_Circ(frame(), long), start, end)
    yield "ellipse", edge(gp_Elips(frame(), long, short))
    yield "elliptical arc", edge(gp_Elips(frame(), long, short), start, end)
    yield "parabola", edge(gp_Parab(frame(), short), -short, long)
    yield "hyperbola", edge(gp_Hypr(frame(), long, short), -start, 1.0)
    yield "polygon", BRepBuilderAPI_MakePolygon(point(), point(), point(), point(), True).Wire()
    poles = array(Array1_gp_Pnt, [point() for _ in range(6)])
    weights = array(Array1_double, [between(0.5, 2) for _ in range(6)])
    knots, counts = array(Array1_double, [0, 1, 2.5, 3]), array(Array1_int, [4, 1, 1, 4])
    yield "trimmed NURBS", edge(Geom_BSplineCurve(poles, weights, knots, counts, 3), start, 2.8)
    knots, counts = array(Array1_double, list(range(7))), array(Array1_int, [1] * 7)
    yield "periodic spline", edge(Geom_BSplineCurve(poles, knots, counts, 3, True))
    drill = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(20, 20, -9), gp_Dir(start / 9, 0, 1)), short, 50)
    yield "solid", BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(50, 40, 20).Shape(), drill.Shape()).Shape()


def iges(entities: list[Entity]) -> str:
    """The text of an IGES file."""
    directory: list[str] = []
    data: list[str] = []
    for numbers, form, transform, is_part in entities:
        lines = textwrap.wrap(", ".join(f"{x}".upper() for x in numbers) + ";", 64)
        first = [numbers[0], len(data) + 1, 0, 0, 0, 0, transform, 0, f"000{is_part:d}0000"]
        data += [f"{line:64}{len(directory) + 1:8}" for line in lines]
        second = [numbers[0], 0, 0, len(lines), form]
        for fields in [first, second]:
            directory.append("".join(f"{field:>8}" for field in fields))
    head = [",,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,10,2HCM,1,1.,", "15H20000101.000000,1.E-7,1.;"]
    end = f"S{1:7}G{2:7}D{len(directory):7}P{len(data):7}"
    sections = zip("SGDPT", [[""], head, directory, data, [end]], strict=True)
    return "".join(
        f"{x:72}{letter}{n:7}\n" for letter, own in sections for n, x in enumerate(own, 1)
    )


def seeded_iges(seed: int) -> Iterator[tuple[str, str]]:
    between = random.Random(seed).uniform

    def reals(count: int) -> list[float]:
        return [between(-9, 9) for _ in range(count)]

    cos, sin = math.cos(angle := between(0, 6)), math.sin(angle)
    # OpenCASCADE applies only the first matrix of a chain, so these are not chained.
    turns = [
        ([124, cos, -sin, 0, *reals(1), sin, cos, 0, *reals(1), 0, 0, 1, *reals(1)], 0, 0, False),
        ([124, 1, 0, 0, *reals(1), 0, cos, -sin, *reals(1), 0, sin, cos, *reals(1)], 0, 0, False),
    ]
    head: Sequence[float]
    for form, head, count in ((11, (1, 4, 2.5), 8), (12, (2, 4), 12), (13, (3, 4), 24)):
        yield f"106 form {form}", iges([*turns, ([106, *head, *reals(count)], form, 1, False)])
    first, second = [reals(4) for _ in range(3)], []
    for a, b, c, d in first:
        second += [a + 2 * b + 4 * c + 8 * d, b + 4 * c + 12 * d, c + 6 * d, *reals(1)]
    cubics = [112, 3, 2, 3, 2, 1.0, 3.0, 4.5, *sum(first, []), *second, *[0.0] * 12]
    yield "112", iges([*turns, (cubics, 0, 1, False)])
    figure: list[Entity] = [([110, *reals(6)], 0, 3, True), ([308, 0, "1Ha", 1, 5], 0, 0, True)]
    copies = [([408, 7, *reals(3), scale], 0, 1, False) for scale in [1.0, between(0.5, 3)]]
    yield "408", iges([*turns, *figure, *copies])
    x, y, corners = between(1, 9), between(1, 9), [-20, -20, 0, 20, -20, 0, -20, 20, 0, 20, 20, 0]
    plane = [128, 1, 1, 1, 1, 0, 0, 1, 0, 0, *[0, 0, 1, 1] * 2, *[1] * 4, *corners, 0, 1, 0, 1]
    sides = [[110, 0, 0, 0, x, 0, 0], [110, 0, y, 0, x, 0, 0], [110, 0, y, 0, 0, 0, 0]]
    parts: list[Sequence[float]] = [plane, *sides, [141, 0, 1, 5, 3, 7, 1, 0, 9, 2, 0, 11, 1, 0]]
    # OpenCASCADE ignores a matrix on this entity, so it has none.
    face = ([143, 0, 5, 1, 13], 0, 0, False)
    yield "143", iges([*turns, *((own, 0, 0, True) for own in parts), face])


def curve_of(edge: TopoDS_Shape) -> Curve:
    adaptor = BRepAdaptor_Curve(edge)
    placing = adaptor.Trsf()
    if placing.ScaleFactor() == 1:
        return adaptor
    # OpenCASCADE measures a scaled edge as if it were not scaled.
    curve, ends = adaptor.Curve().Curve(), (adaptor.FirstParameter(), adaptor.LastParameter())
    first, last = (curve.TransformedParameter(end, placing) for end in ends)
    return GeomAdaptor_Curve(curve.Transformed(placing), first, last)


def edges(shape: TopoDS_Shape) -> list[Curve]:
    found = ShapeMap()
    TopExp.MapShapes_s(shape, TopAbs_EDGE, found)
    own = (TopoDS.Edge(found.FindKey(index + 1)) for index in range(found.Extent()))
    return [curve_of(edge) for edge in own if not BRep_Tool.Degenerated_s(edge)]


def cascade_reads(file: Path) -> TopoDS_Shape:
    reader = IGESControl_Reader() if file.suffix == ".igs" else STEPControl_Reader()
    reader.ReadFile(str(file))
    reader.TransferRoots()
    return reader.OneShape()


def cascade_writes(shape: TopoDS_Shape, folder: Path) -> Iterator[tuple[str, Path]]:
    for mode, name, unit in [(0, "IGES faces", "MM"), (1, "IGES B-rep", "IN")]:
        writer = IGESControl_Writer(unit, mode)
        writer.AddShape(shape)
        writer.Write(str(folder / "theirs.igs"))
        yield name, folder / "theirs.igs"
    writer = STEPControl_Writer()
    writer.Transfer(shape, STEPControl_AsIs)
    writer.Write(str(folder / "theirs.step"))
    yield "STEP", folder / "theirs.step"


def convert(fairway: str, source: Path, target: Path) -> bool:
    target.unlink(missing_ok=True)
    return not subprocess.run([fairway, "convert", source, target], capture_output=True).returncode


def fairway_reads(fairway: str, file: Path, folder: Path) -> list[Curve]:
    if not convert(fairway, file, folder / "read.json"):
        return []
    document = json.loads((folder / "read.json").read_text())
    scale, curves = MILLIMETRES[document.get("units", "none")], []
    for segment in (segment for path in document["paths"] for segment in path["segments"]):
        points = [gp_Pnt(*(scale * x for x in point)) for point in segment["points"]]
        weights = array(Array1_double, segment.get("weights", [1.0] * len(points)))
        curves.append(GeomAdaptor_Curve(Geom_BezierCurve(array(Array1_gp_Pnt, points), weights)))
    return curves


def box(curves: list[Curve], margin: float) -> Bnd_Box:
    result = Bnd_Box()
    for curve in curves:
        BndLib_Add3dCurve.Add_s(curve, margin, result)
        if curve.GetType() == GeomAbs_Parabola:
            # OpenCASCADE's box around a parabola misses parts of it.
            result.Enlarge(GCPnts_AbscissaPoint.Length_s(curve) if margin else 0)
    return result


def misses(curves: list[Curve], others: list[Curve], reach: float) -> int:
    """How many of five points along each curve are not within `reach` of any other."""
    boxes = [(box([other], reach), other) for other in others]
    project = ShapeAnalysis_Curve().Project

    def searched(curve: Curve, point: gp_Pnt) -> float:
        low, high = curve.FirstParameter(), curve.LastParameter()
        for _ in range(4):
            step = (high - low) / 500
            places = (low + i * step for i in range(501))
            gap, t = min((curve.Value(t).Distance(point), t) for t in places)
            low, high = max(low, t - step), min(high, t + step)
        return float(gap)

    def is_on(point: gp_Pnt) -> bool:
        near = [other for bounds, other in boxes if not bounds.IsOut(point)]
        is_projected = any(project(own, point, 1e-9, gp_Pnt(), 0.0, False) <= reach for own in near)
        # OpenCASCADE's projection can miss on a polyline.
        return is_projected or any(searched(own, point) <= reach for own in near)

    def at(own: Curve, t: float) -> gp_Pnt:
        return own.Value(own.FirstParameter() * (1 - t) + own.LastParameter() * t)

    shares = [0.02, 0.27, 0.5, 0.71, 0.98]
    return sum(not is_on(at(curve, share)) for curve in curves for share in shares)


def length(curves: list[Curve]) -> float:
    return float(sum(GCPnts_AbscissaPoint.Length_s(curve, 1e-9) for curve in curves))


def difference(found: list[Curve], wanted: list[Curve]) -> str:
    """What differs, or nothing."""
    reach = DISTANCE * math.sqrt(box(wanted, 0).SquareExtent())
    missed, extra = misses(wanted, found, reach), misses(found, wanted, reach)
    ratio = length(found) / length(wanted)
    agrees = not missed and not extra and abs(ratio - 1) <= LENGTH
    return "" if agrees else f"{missed} points missed, {extra} extra, {ratio:.6f} of the length"


def main(fairway: str, files: list[Path], folder: Path) -> None:
    tried: Counter[str] = Counter()
    agreed: Counter[str] = Counter()

    def record(trial: str, name: str, fault: str) -> None:
        tried[trial] += 1
        agreed[trial] += not fault
        if fault:
            print(f"{trial}: {name}: {fault}")

    def ours(name: str, source: Path) -> None:
        wanted = fairway_reads(fairway, source, folder)
        for kind, file in [("IGES", folder / "ours.igs"), ("STEP", folder / "ours.step")]:
            if wanted and convert(fairway, source, file):
                fault = difference(edges(cascade_reads(file)), wanted)
            else:
                fault = "Fairway did not convert it"
            record(f"Fairway's {kind}, read by OpenCASCADE", name, fault)

    shapes = [(f"{name} {seed}", own) for seed in range(SEEDS) for name, own in seeded(seed)]
    for file in files:
        if file.suffix.lower() in (".step", ".stp"):
            shapes.append((file.name, cascade_reads(file)))
        else:
            ours(file.name, file)
    for name, shape in shapes:
        for kind, file in cascade_writes(shape, folder):
            fault = difference(fairway_reads(fairway, file, folder), edges(shape))
            if fault:
                own = difference(edges(cascade_reads(file)), edges(shape))
                fault += f"; read by OpenCASCADE itself: {own or 'agrees'}"
            record(f"OpenCASCADE's {kind}, read by Fairway", name, fault)
        ours(name, folder / "theirs.step")
    for seed in range(SEEDS):
        for name, text in seeded_iges(seed):
            (file := folder / "seeded.igs").write_text(text)
            fault = difference(fairway_reads(fairway, file, folder), edges(cascade_reads(file)))
            record("Seeded IGES, read by both", f"{name} {seed}", fault)
    for trial in sorted(tried):
        print(f"{trial}: {agreed[trial]} of {tried[trial]} agree")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], [Path(name) for name in sys.argv[2:]], Path(scratch))
