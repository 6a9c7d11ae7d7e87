//! What the readers of other programs' files share: gathering paths, and saying what was left out.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;

use glam::DVec3;

use super::error::Problem;
use super::{MAX_EXPANSION_BYTES, MAX_NESTING, MAX_SEGMENTS};
use crate::design::{Document, Markup, Path, Placement, Style, Units};
use crate::geometry::{Bezier, CurveError, Spline};

/// More damaged entities than this are counted and not named.
const MAX_NAMED: usize = 20;

/// The curves of one entity.
pub enum Shape {
    Segments(Vec<Bezier>),
    Spline(Spline),
}

/// Why one entity cannot be used.
pub struct Damage(pub String);

impl From<CurveError> for Damage {
    fn from(error: CurveError) -> Self {
        Self(error.to_string())
    }
}

impl From<&str> for Damage {
    fn from(cause: &str) -> Self {
        Self(cause.into())
    }
}

impl Shape {
    pub fn segment_count(&self) -> usize {
        match self {
            Self::Segments(segments) => segments.len(),
            Self::Spline(spline) => spline.span_count(),
        }
    }

    pub fn reversed(self) -> Result<Self, Damage> {
        Ok(match self {
            Self::Segments(segments) => {
                Self::Segments(segments.iter().rev().map(Bezier::reversed).collect())
            }
            Self::Spline(spline) => Self::Spline(spline.reversed()?),
        })
    }

    /// A line from each point to the next that differs from it.
    pub fn polyline(points: &[DVec3]) -> Result<Self, Damage> {
        let lines = points
            .windows(2)
            .filter(|ends| ends[0] != ends[1])
            .map(|ends| Bezier::new(ends.to_vec()));
        Ok(Self::Segments(lines.collect::<Result<_, _>>()?))
    }
}

#[derive(Default)]
pub struct Import {
    /// What the next curves look like.
    pub style: Style,
    /// How they are placed, if they may be placed again.
    pub placement: Option<Placement>,
    /// Whether it is no error to have no curves, so long as none was damaged.
    pub may_be_empty: bool,
    has_damage: bool,
    /// How the file holds them, if it is edited in place.
    pub markup: Option<Markup>,
    paths: Vec<Path>,
    segments: usize,
    skipped: BTreeMap<String, usize>,
    problems: Vec<String>,
    unnamed: usize,
    /// Whether the last path may be continued.
    is_open: bool,
}

/// Refuses a file for having more than `limit` of `what`.
pub fn too_many(limit: usize, what: &str) -> Problem {
    Problem::too_large(format!("more than the limit of {limit} {what}"))
}

pub fn too_many_segments() -> Problem {
    too_many(MAX_SEGMENTS, "segments")
}

impl Import {
    /// Adds an entity's curves, or a warning that names its `place` and its damage. Segments that
    /// start where the last path of the same name ends go on with it.
    pub fn add(
        &mut self,
        name: &str,
        place: impl Display,
        shape: Result<Shape, Damage>,
    ) -> Result<(), Problem> {
        let mut path = match shape {
            Ok(Shape::Segments(segments)) => Path::new(segments),
            Ok(Shape::Spline(spline)) if self.segments + spline.span_count() > MAX_SEGMENTS => {
                return Err(too_many_segments());
            }
            Ok(Shape::Spline(spline)) => Path::from(spline),
            Err(Damage(cause)) => {
                self.has_damage = true;
                self.warn(format_args!("{place}: {cause}"));
                return Ok(());
            }
        };
        let Some(start) = path.segments.first().map(Bezier::start) else {
            self.skip("curve of no length");
            return Ok(());
        };
        self.segments += path.segments.len();
        let end = |path: &Path| path.segments.last().map(Bezier::end);
        let goes_on = |last: &mut Path| {
            self.is_open
                && path.spline().is_none()
                && last.name == name
                && last.style == self.style
                && end(last) == Some(start)
        };
        if let Some(mut last) = self.paths.pop_if(goes_on) {
            last.segments.append(&mut path.segments);
            path = last;
        }
        // The two ends of a periodic spline are worked out apart, and may differ by rounding.
        let gap = end(&path).map_or(f64::INFINITY, |end| end.distance(path.segments[0].start()));
        path.closed = gap <= 1e-9 * path.segments[0].aabb().diagonal();
        (path.name, self.is_open) = (name.into(), !path.closed && path.spline().is_none());
        (path.style, path.placement) = (self.style.clone(), self.placement.map(Arc::new));
        path.markup = self.markup.map(Arc::new);
        self.paths.push(path);
        if self.segments > MAX_SEGMENTS { Err(too_many_segments()) } else { Ok(()) }
    }

    /// Keeps what comes next from going on with the last path.
    pub fn end_path(&mut self) {
        self.is_open = false;
    }

    /// The paths so far.
    pub fn paths(&self) -> &[Path] {
        &self.paths
    }

    /// Counts a thing that is no curve.
    pub fn skip(&mut self, kind: &str) {
        self.skip_many(kind, 1);
    }

    pub fn skip_many(&mut self, kind: &str, count: usize) {
        let kind = if self.skipped.len() < MAX_NAMED || self.skipped.contains_key(kind) {
            kind
        } else {
            "other"
        };
        if count > 0 {
            *self.skipped.entry(kind.chars().take(60).collect()).or_default() += count;
        }
    }

    pub fn warn(&mut self, problem: impl Display) {
        let problem = Problem::new(problem).to_string();
        if self.problems.len() == MAX_NAMED {
            self.unnamed += 1;
        } else if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }

    /// A file with no usable curve is an error that says what it held.
    pub fn finish(mut self, units: Units, warnings: &mut Vec<String>) -> Result<Document, Problem> {
        self.problems
            .extend((self.unnamed > 0).then(|| format!("and {} more problems", self.unnamed)));
        let skipped: Vec<String> =
            self.skipped.iter().map(|(kind, count)| format!("{count} × {kind}")).collect();
        self.problems.extend(
            (!skipped.is_empty())
                .then(|| Problem::new(format!("skipped {}", skipped.join(", "))).to_string()),
        );
        if self.paths.is_empty() && (self.has_damage || !self.may_be_empty) {
            let held = if self.problems.is_empty() {
                "the drawing is empty".into()
            } else {
                self.problems.join("; ")
            };
            return Err(Problem::at("no usable curve", held));
        }
        warnings.append(&mut self.problems);
        Ok(Document::new(units, self.paths))
    }
}

/// A thing that can be placed many times: its own bytes, and what it places how often.
pub type Contents<K> = (usize, Vec<(K, f64)>);

/// Refuses references that form a cycle, nest too deeply or multiply beyond the limit. It follows
/// each only once, so the answer is prompt however large the expansion.
pub fn check_expansion<K: Clone + Eq + Hash>(
    root: K,
    contents: &dyn Fn(&K) -> Contents<K>,
    name: &dyn Fn(&K) -> String,
) -> Result<(), Problem> {
    /// Each thing's expanded bytes and its height; `None` while it is being measured.
    type Known<K> = HashMap<K, Option<(f64, usize)>>;
    struct Walk<'a, K> {
        contents: &'a dyn Fn(&K) -> Contents<K>,
        name: &'a dyn Fn(&K) -> String,
        known: Known<K>,
        written: f64,
    }
    fn measure<K: Clone + Eq + Hash>(
        walk: &mut Walk<K>,
        key: &K,
        depth: usize,
    ) -> Result<(f64, usize), Problem> {
        let too_deep = |name: String| {
            Problem::too_large(format_args!("nested more than the limit of {MAX_NESTING} deep"))
                .within(name)
        };
        match walk.known.get(key) {
            Some(Some((_, height))) if depth + height > MAX_NESTING => {
                return Err(too_deep((walk.name)(key)));
            }
            Some(Some(size)) => return Ok(*size),
            Some(None) => {
                return Err(Problem::at(
                    (walk.name)(key),
                    "a cycle of references: it holds itself",
                ));
            }
            None if depth > MAX_NESTING => return Err(too_deep((walk.name)(key))),
            None => drop(walk.known.insert(key.clone(), None)),
        }
        let (own, placed) = (walk.contents)(key);
        let mut size = (own as f64, 0);
        walk.written += size.0;
        for (inner, times) in placed {
            let (bytes, height) = measure(walk, &inner, depth + 1)?;
            size = (size.0 + times * bytes.max(1.0), size.1.max(height + 1));
        }
        walk.known.insert(key.clone(), Some(size));
        Ok(size)
    }
    let mut walk = Walk { contents, name, known: HashMap::new(), written: 0.0 };
    match measure(&mut walk, &root, 0)?.0 - walk.written <= MAX_EXPANSION_BYTES as f64 {
        true => Ok(()),
        false => Err(Problem::too_large(format!(
            "its references expand to more than the limit of {} MiB",
            MAX_EXPANSION_BYTES >> 20
        ))),
    }
}
