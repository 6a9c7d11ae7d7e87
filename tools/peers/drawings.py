"""Planar drawings in the form of Fairway's JSON, and what smoothing.py does to them by itself."""

import copy
import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

Drawing = dict[str, Any]
Segment = dict[str, Any]
# Gives each smoothly joined run of a path, and whether it is closed.
Splitter = Callable[[dict[str, Any]], list[tuple[list[Segment], bool]]]


def segments(drawing: Drawing) -> list[Segment]:
    return [segment for path in drawing["paths"] for segment in path["segments"]]


def points(drawing: Drawing) -> list[list[float]]:
    return [point for segment in segments(drawing) for point in segment["points"]]


def is_cubic(segment: Segment) -> bool:
    return len(segment["points"]) == 4 and len(set(segment.get("weights") or [1])) == 1


def harmonise_joint(before: Segment, after: Segment) -> None:
    """Slides the anchor between its two handles to where the curvatures agree, if they can."""
    first, left, anchor = (complex(*point[:2]) for point in before["points"][1:])
    right, last = (complex(*point[:2]) for point in after["points"][1:3])
    if anchor in (left, right):
        return
    # At a cubic's end, curvature goes as the far handle's height above the tangent, over the
    # square of the near handle's length. Heights of opposite signs make an inflection.
    heights = [((handle - left) / (right - left)).imag for handle in (first, last)]
    if heights[0] * heights[1] <= 0:
        return
    place = left + (right - left) / (1 + math.sqrt(heights[1] / heights[0]))
    before["points"][-1][:2] = after["points"][0][:2] = place.real, place.imag


def harmonised(drawing: Drawing, split: Splitter) -> Drawing:
    """Plain harmonising, as font editors do it, of every smooth joint between two cubics."""
    result = copy.deepcopy(drawing)
    for path in result["paths"]:
        for run, closed in split(path):
            for before, after in pairwise(run + run[:1] * closed):
                if is_cubic(before) and is_cubic(after):
                    harmonise_joint(before, after)
    return result


def rounded(drawing: Drawing) -> Drawing:
    result = copy.deepcopy(drawing)
    for point in points(result):
        point[:] = map(round, point)
    return result


def contour_segments(contour: ElementTree.Element) -> Iterator[Segment]:
    nodes = contour.findall("point")
    places = [[float(node.attrib["x"]), float(node.attrib["y"]), 0.0] for node in nodes]
    anchors = [i for i, node in enumerate(nodes) if node.get("type", "offcurve") != "offcurve"]
    for start, end in pairwise([*anchors, anchors[0] + len(nodes)]):
        yield {"points": [list(places[i % len(nodes)]) for i in range(start, end + 1)]}


def read_glif(file: Path) -> Drawing:
    """The closed contours of a cubic glyph, point for point as interpolation pairs them."""
    contours = ElementTree.parse(file).iter("contour")
    return {"paths": [{"closed": True, "segments": list(contour_segments(c))} for c in contours]}


def are_compatible(*drawings: Drawing) -> bool:
    """Whether their paths have segments of the same degrees, in the same order."""
    first, *rest = (
        [[len(segment["points"]) for segment in path["segments"]] for path in drawing["paths"]]
        for drawing in drawings
    )
    return all(other == first for other in rest)


def midway(first: Drawing, second: Drawing) -> Drawing:
    result = copy.deepcopy(first)
    for point, other in zip(points(result), points(second), strict=True):
        point[:] = [(a + b) / 2 for a, b in zip(point, other, strict=True)]
    return result


def furthest_move(before: Drawing, after: Drawing) -> float:
    """Of any control point, between compatible drawings."""
    return max(map(math.dist, points(before), points(after)))
