#!/usr/bin/env python3
"""Measures what `fairway smooth` keeps of a design, beside plain harmonising.

Usage: tools/peers/smoothing.py FAIRWAY [FOLDER] [--set NAME]      Needs: pip install numpy scipy

FOLDER holds the public files in outlines/, icons/ and masters/, and the measures in trials/.
The tables are Markdown. Each target that is missed is named, and makes the status 1.
"""

import argparse
import importlib
import json
import operator
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, count
from pathlib import Path
from statistics import mean, median
from typing import Any

import drawings
from drawings import Drawing

Report = dict[str, Any]
Score = Counter[str]

SHAPE, STRUCTURE, FREE = "--keep shape", "--keep structure", "--free"
GRID = "--keep structure --round 1"
MOST_TURNS = {
    "cubic": {SHAPE: 292, STRUCTURE: 357, GRID: 441, FREE: 168},
    "quadratic": {FREE: 61},
}
# As multiples of the default, from the tightest.
TOLERANCES = (0.25, 0.6, 1, 2.5)
EM = 1000
MOST_REMEMBERED = 2000
MOVEMENT = "movement, in 0.01%"
RELATIONS = {"at most": operator.le, "under": operator.lt, "at least": operator.ge}
# Each heading, with its key in a score.
GLYPH_COLUMNS = {
    "Extremes lost": "extremes lost",
    "Widths changed by 4%": "widths changed",
    "Mean movement, in 0.01%": MOVEMENT,
    "Turns": "turns after",
    "Segments": "segments after",
    "Jumps over 5%": "jumps over 5% after",
}
ICON_COLUMNS = {
    "Mirrors lost": "mirrors lost",
    "Arcs bent": "arcs bent",
    **{heading: key for heading, key in GLYPH_COLUMNS.items() if key != MOVEMENT},
}


@dataclass(frozen=True)
class Result:
    file: Path
    status: int
    report: Report
    seconds: float


def table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns that hold words are set left, and the others right."""
    cells = [[str(cell) for cell in row] for row in rows]
    has_words = [any(map(str.isalpha, "".join(column))) for column in zip(*cells, strict=True)]
    rule = "|" + "".join("---|" if is_left else "--:|" for is_left in has_words)
    head, *body = ("| " + " | ".join(row) + " |" for row in [list(headings), *cells])
    print(caption, "", head, rule, *body, "", sep="\n", flush=True)


def figures(score: Score, columns: dict[str, str]) -> list[object]:
    return [score[key] for key in columns.values()]


def as_drawn(score: Score) -> Score:
    """The score that the same drawings would have if nothing were done to them."""
    before = (key for key in score if key.endswith(" before"))
    return Counter({key.replace(" before", " after"): score[key] for key in before})


def remembering(jet: Callable[..., Any]) -> Callable[..., Any]:
    """The measures sample each segment at the same places again and again."""
    known: dict[tuple[object, ...], Any] = {}

    def remembered(segment: drawings.Segment, *places: Any) -> Any:
        key = (repr(segment), *(own.tobytes() for own in places))
        if key not in known:
            if len(known) >= MOST_REMEMBERED:
                known.clear()
            known[key] = jet(segment, *places)
        return known[key]

    return remembered


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def found(folder: Path, pattern: str) -> list[Path]:
    files = sorted(folder.glob(pattern))
    if not files:
        raise FileNotFoundError(f"there is no {pattern} in {folder}")
    return files


class Fairway:
    """Runs the program on one thread, and does each job once."""

    def __init__(self, binary: str, scratch: Path) -> None:
        self.binary, self.scratch = binary, scratch
        self.numbers = count()
        self.results: dict[tuple[Path, str], Result] = {}

    def run(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        environment = {**os.environ, "RAYON_NUM_THREADS": "1"}
        command = [self.binary, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, env=environment)
        # Status 1 is a verdict on the curves, and the file is written all the same.
        if done.returncode not in (0, 1):
            raise ChildProcessError(f"{' '.join(command)}: {done.stderr.strip()}")
        return done

    def new_file(self, suffix: str) -> Path:
        return self.scratch / f"{next(self.numbers)}{suffix}"

    def read(self, file: Path) -> Drawing:
        if file.suffix != ".json":
            source, file = file, self.new_file(".json")
            self.run("convert", source, file)
        return dict(json.loads(file.read_text()))

    def smooth(self, file: Path, flags: str) -> Result:
        if (file, flags) not in self.results:
            out, start = self.new_file(file.suffix), processor_seconds()
            done = self.run("smooth", file, "-o", out, "--json", *flags.split())
            seconds = processor_seconds() - start
            result = Result(out, done.returncode, json.loads(done.stdout), seconds)
            self.results[file, flags] = result
        return self.results[file, flags]

    def smooth_font(self, font: Path, flags: str) -> tuple[Path, dict[str, Report]]:
        """A smoothed copy of a .ufo, and the report on each of its files by name."""
        out = self.new_file(".ufo")
        shutil.copytree(font, out, copy_function=shutil.copyfile)
        done = self.run("smooth", out, "--in-place", "--json", *flags.split())
        return out, {Path(own["file"]).name: own for own in json.loads(done.stdout)["files"]}


class Benchmark:
    def __init__(self, fairway: Fairway, public: Path) -> None:
        self.fairway, self.public = fairway, public
        # The matrices are small, and threads only slow them.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        sys.dont_write_bytecode = True
        sys.path.insert(0, str(public / "trials"))
        self.intent, self.runs = map(importlib.import_module, ("intent", "runs"))
        vars(self.runs).update(jet=remembering(self.runs.jet))
        self.missed: list[str] = []
        self.concessions: list[list[object]] = []

    def require(self, name: str, value: float, relation: str, limit: float) -> None:
        if not RELATIONS[relation](value, limit):
            self.missed.append(f"{name}: {value:.6g}, and must be {relation} {limit:.6g}")

    def score(self, before: list[Drawing], after: list[Drawing]) -> Score:
        return Counter(self.intent.total(zip(before, after, strict=True)))

    def harmonised(self, drawn: list[Drawing], on_grid: bool = False) -> list[Drawing]:
        results = [drawings.harmonised(drawing, self.runs.split) for drawing in drawn]
        return [drawings.rounded(drawing) for drawing in results] if on_grid else results

    def note_concessions(self, name: str, flags: str, reports: dict[str, Report]) -> None:
        runs = [(file, run) for file, report in reports.items() for run in report["runs"]]
        conceding = [(file, run["gave_way"]) for file, run in runs if run.get("gave_way")]
        limits = Counter(own["limit"] for _, gave_way in conceding for own in gave_way)
        files = Counter(Path(file).stem for file, _ in conceding)
        lists = [", ".join(f"{key} ({n})" for key, n in own.items()) for own in (limits, files)]
        self.concessions.append([name, f"`{flags}`", len(runs), len(conceding), *lists])

    def smooth_all(self, name: str, files: list[Path], flags: str) -> list[Result]:
        results = {file.name: self.fairway.smooth(file, flags) for file in files}
        self.note_concessions(name, flags, {file: own.report for file, own in results.items()})
        return list(results.values())

    def glyph_files(self, kind: str) -> list[Path]:
        def kind_of(file: Path) -> str:
            segments = drawings.segments(self.fairway.read(file))
            return "cubic" if any(map(drawings.is_cubic, segments)) else "quadratic"

        return [file for file in found(self.public, "outlines/*.json") if kind_of(file) == kind]

    def glyphs(self, kind: str) -> None:
        name, files = f"{kind.capitalize()} glyphs", self.glyph_files(kind)
        drawn = [self.fairway.read(file) for file in files]
        baselines = {
            "As drawn": drawn,
            "Harmonised": self.harmonised(drawn),
            "Harmonised and rounded": self.harmonised(drawn, on_grid=True),
        }
        scores = {method: self.score(drawn, after) for method, after in baselines.items()}
        rows = [[method, *figures(score, GLYPH_COLUMNS), ""] for method, score in scores.items()]
        for flags in (SHAPE, STRUCTURE, GRID, FREE):
            results = self.smooth_all(name, files, flags)
            score = self.score(drawn, [self.fairway.read(own.file) for own in results])
            slowest = max(own.seconds for own in results)
            rows.append([f"`smooth {flags}`", *figures(score, GLYPH_COLUMNS), f"{slowest:.2f}"])
            self.require(f"{name}, {flags}: seconds for the slowest", slowest, "under", 0.3)
            self.judge_glyphs(f"{name}, {flags}", kind, flags, score)
        totals = scores["As drawn"]
        caption = (
            f"{len(files)} {kind} glyphs, with {totals['extremes']} extremes, {totals['widths']} "
            f"widths and {totals['joints before']} joints. Times are one thread's."
        )
        table(caption, ["Method", *GLYPH_COLUMNS, "Slowest, s"], rows)

    def judge_glyphs(self, name: str, kind: str, flags: str, score: Score) -> None:
        if flags in MOST_TURNS[kind]:
            self.require(f"{name}: turns", score["turns after"], "at most", MOST_TURNS[kind][flags])
        if flags == FREE:
            return
        for key in ("extremes lost", "widths changed"):
            self.require(f"{name}: {key}", score[key], "at most", 0)
        if kind != "cubic":
            return
        self.require(f"{name}: mean {MOVEMENT}", score[MOVEMENT], "under", 4)
        most_segments = 1.3 * score["segments before"]
        self.require(f"{name}: segments", score["segments after"], "at most", most_segments)
        if flags == GRID:
            jumps, joints = score["jumps over 5% after"], score["joints after"]
            self.require(f"{name}: jumps over 5%", jumps, "under", 0.04 * joints)

    def harmonised_score(self, drawn: list[Drawing], whole: Score) -> Score:
        """Measuring is slow, so the drawings that do not change take their counts from `whole`."""
        pairs = zip(drawn, self.harmonised(drawn), strict=True)
        changed = Counter(self.intent.total((old, new) for old, new in pairs if old != new))
        return as_drawn(whole) - as_drawn(changed) + changed

    def icons(self) -> None:
        files = found(self.public, "icons/*.svg")
        drawn = [self.fairway.read(file) for file in files]
        results = self.smooth_all("Icons", files, SHAPE)
        score = self.score(drawn, [self.fairway.read(own.file) for own in results])
        old_bytes = sum(file.stat().st_size for file in files)
        new_bytes = sum(own.file.stat().st_size for own in results)
        passed = sum(own.status == 0 for own in results)
        rows = [
            ["As drawn", *figures(as_drawn(score), ICON_COLUMNS), old_bytes, ""],
            ["Harmonised", *figures(self.harmonised_score(drawn, score), ICON_COLUMNS), "", ""],
            ["`smooth`", *figures(score, ICON_COLUMNS), new_bytes, passed],
        ]
        caption = (
            f"{len(files)} icons, from SVG to SVG, with {score['mirrors']} mirrors, "
            f"{score['arcs']} arcs, {score['extremes']} extremes and {score['widths']} widths."
        )
        table(caption, ["Method", *ICON_COLUMNS, "Bytes", "Status 0"], rows)
        self.require("Icons: mirrors lost", score["mirrors lost"], "at most", 0)
        for key, whole in [("extremes lost", "extremes"), ("arcs bent", "arcs")]:
            self.require(f"Icons: {key}", score[key], "under", 0.01 * score[whole])
        for key, ratio in [("turns", 0.6), ("segments", 1.4)]:
            limit = ratio * score[f"{key} before"]
            self.require(f"Icons: {key}", score[f"{key} after"], "at most", limit)
        self.require("Icons: bytes", new_bytes, "at most", 2.5 * old_bytes)
        self.require("Icons: files with status 0", passed, "at least", 19 * len(files) / 20)

    def runs_of(self, drawing: Drawing) -> list[Any]:
        return [run for path in drawing["paths"] for run in self.runs.split(path)]

    def interpolation(
        self, before: list[list[Drawing]], after: list[list[Drawing]], allowed: list[float]
    ) -> tuple[int, int, float, float, float]:
        """From each glyph's masters: the figures of a row in the table of masters."""
        runs = [run for pair in after for master in pair for run in self.runs_of(master)]
        jumps = sum(int(jump > 0.05) for run in runs for jump in self.runs.jumps(*run))
        moves, shares = [], []
        for old, new, within in zip(before, after, allowed, strict=True):
            if drawings.are_compatible(*old, *new):
                moves.append(100 * max(map(drawings.furthest_move, old, new)) / EM)
                middles = (drawings.segments(drawings.midway(*pair)) for pair in (old, new))
                shares.append(self.runs.deviation(*middles) / within)
        return jumps, len(moves), median(moves), max(moves), max(shares)

    def masters(self) -> None:
        fonts = found(self.public, "masters/*.ufo")
        copies, reports = zip(*(self.fairway.smooth_font(f, GRID) for f in fonts), strict=True)
        for font, own in zip(fonts, reports, strict=True):
            self.note_concessions(font.stem, GRID, own)
        files = found(fonts[0], "glyphs/*.glif")
        names = [file.name for file in files if self.runs_of(drawings.read_glif(file))]
        drawn, smoothed = (
            [[drawings.read_glif(font / "glyphs" / name) for font in own] for name in names]
            for own in (fonts, copies)
        )
        allowed = [mean(own[name]["within"] for own in reports) for name in names]
        methods = {
            "As drawn": drawn,
            "Harmonised and rounded": [self.harmonised(pair, on_grid=True) for pair in drawn],
            f"`smooth {GRID}`": smoothed,
        }
        rows = {key: self.interpolation(drawn, after, allowed) for key, after in methods.items()}
        table(
            f"{len(names)} glyphs with curves, in two masters that are smoothed apart. A glyph's "
            "move is that of its furthest point in either. The last column is how far the outline "
            "midway between them moves, over the mean of their tolerances, in the worst glyph.",
            ["Method", "Jumps over 5%", "Compatible", "Median move, % of em", "Greatest", "Midway"],
            ([key, *row[:2], *(f"{x:.2f}" for x in row[2:])] for key, row in rows.items()),
        )
        jumps, compatible, median_move, _, midway = rows[f"`smooth {GRID}`"]
        self.require("Masters: jumps over 5%", jumps, "at most", 0.08 * rows["As drawn"][0])
        self.require("Masters: compatible glyphs", compatible, "at least", len(names))
        self.require("Masters: median move, in % of the em", median_move, "under", 2)
        self.require("Masters: midway movement over the tolerance", midway, "at most", 1)

    def worse_when_looser(self, file: Path, flags: str) -> int:
        """How many runs have more turns at some tolerance than at a tighter, both being G2."""
        default = self.fairway.smooth(file, flags).report["within"]
        turns: dict[tuple[int, ...], list[int]] = {}
        for factor in TOLERANCES:
            own = flags if factor == 1 else f"{flags} --within {factor * default}"
            for run in self.fairway.smooth(file, own).report["runs"]:
                if run["after"]["joints_not_g2"] == 0:
                    turns.setdefault(tuple(run["segments"]), []).append(run["after"]["turns"])
        return sum(any(a < b for a, b in combinations(own, 2)) for own in turns.values())

    def changes_idly(self, file: Path, flags: str) -> bool:
        """Whether a second pass changes the file and removes no turn."""
        first = self.fairway.smooth(file, flags)
        second = self.fairway.smooth(first.file, flags)
        is_changed = second.file.read_bytes() != first.file.read_bytes()
        return is_changed and second.report["after"]["turns"] >= second.report["before"]["turns"]

    def stability(self) -> None:
        glyphs, icons = found(self.public, "outlines/*.json"), found(self.public, "icons/*.svg")
        jobs = [("Glyphs", glyphs, flags) for flags in (SHAPE, STRUCTURE, GRID)]
        rows = []
        for name, files, flags in [*jobs, ("Icons", icons, SHAPE)]:
            runs = sum(len(self.fairway.smooth(file, flags).report["runs"]) for file in files)
            # Results on a grid are seldom G2, so there is nothing to compare.
            compared = [] if flags == GRID else files
            worse = Counter({file.stem: self.worse_when_looser(file, flags) for file in compared})
            idle = Counter({file.stem: int(self.changes_idly(file, flags)) for file in files})
            shown = worse.total() if compared else ""
            rows.append([name, f"`{flags}`", runs, shown, len(files), idle.total()])
            for fault, own in [("runs worse when looser", worse), ("files changed idly", idle)]:
                where = ", ".join(+own)
                self.require(f"{name}, {flags}: {fault} ({where})", own.total(), "at most", 0)
        table(
            "A run is worse when looser if, among its G2 results at "
            f"{', '.join(map(str, TOLERANCES))} times the default tolerance, a looser one has more "
            "turns. A file is changed idly if a second pass changes it and removes no turn.",
            ["Drawings", "Flags", "Runs", "Worse when looser", "Files", "Changed idly"],
            rows,
        )


SETS: dict[str, Callable[[Benchmark], None]] = {
    "cubic": lambda benchmark: benchmark.glyphs("cubic"),
    "quadratic": lambda benchmark: benchmark.glyphs("quadratic"),
    "icons": Benchmark.icons,
    "masters": Benchmark.masters,
    "stability": Benchmark.stability,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("fairway", help="the program to measure")
    parser.add_argument(
        "folder", nargs="?", type=Path, default="../shared", help="public files [%(default)s]"
    )
    parser.add_argument("--set", choices=SETS, help="measure only this set")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        try:
            found(arguments.folder, "trials/intent.py")
            benchmark = Benchmark(Fairway(arguments.fairway, Path(scratch)), arguments.folder)
            for name in [arguments.set] if arguments.set else SETS:
                SETS[name](benchmark)
        except (OSError, ImportError) as error:
            parser.exit(2, f"{parser.prog}: {error}\n")
    if benchmark.concessions:
        headings = ["Drawings", "Flags", "Runs", "Gave way", "Limits", "Files"]
        table("Runs whose report names a limit that gave way.", headings, benchmark.concessions)
    for target in benchmark.missed:
        print(f"Missed: {target}", file=sys.stderr)
    return 1 if benchmark.missed else 0


if __name__ == "__main__":
    sys.exit(main())
