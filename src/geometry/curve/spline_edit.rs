//! Splines made from splines, or from points to pass through.

use glam::DVec3;

use super::bezier::{CurveError, blend, check_control};
use super::spline::Spline;
use crate::geometry::solve::Banded;
use crate::geometry::vector::norm;

/// A cut this near a knot, as a share of the domain, is made at the knot, and leaves no sliver.
const SNAP: f64 = 1e-9;
/// A point's pull on the tangents falls by nearly 4 with each point between, so this many make it rounding.
const WRAP: usize = 30;
/// With this weight, a given tangent is kept to the last digit.
const FIXED: f64 = 1e18;

impl Spline {
    /// The same shape with one more knot and one more control point. `u` must be within the domain.
    pub fn with_knot(&self, u: f64) -> Result<Self, CurveError> {
        let (start, end) = self.domain();
        if !(start..=end).contains(&u) {
            return Err(CurveError::Parameter(u));
        }
        let (degree, mut knots) = (self.degree(), self.knots().to_vec());
        let span =
            knots.partition_point(|knot| *knot <= u).clamp(degree + 1, self.points().len()) - 1;
        let mut control: Vec<(DVec3, f64)> =
            self.points().iter().copied().zip(self.weights().iter().copied()).collect();
        let blended = |i: usize| {
            let share =
                if u == knots[i] { 0.0 } else { (u - knots[i]) / (knots[i + degree] - knots[i]) };
            blend(&control[i - 1], &control[i], share)
        };
        let inserted: Vec<_> = (span + 1 - degree..=span).map(blended).collect();
        control.splice(span + 1 - degree..span, inserted);
        knots.insert(span + 1, u);
        let (points, weights) = control.into_iter().unzip();
        Self::new(degree, knots, points, weights)
    }

    /// The part between two parameters. A range that holds the whole domain changes nothing.
    pub(crate) fn trimmed(self, from: f64, to: f64) -> Result<Self, CurveError> {
        let ((start, end), degree) = (self.domain(), self.degree());
        let snapped = |u: f64| {
            let mut near = self
                .knots()
                .iter()
                .copied()
                .filter(|knot| (knot - u).abs() <= SNAP * (end - start));
            near.next().unwrap_or(u).clamp(start, end)
        };
        let (from, to) = (snapped(from), snapped(to));
        if (from, to) == (start, end) {
            return Ok(self);
        } else if from >= to || from.is_nan() || to.is_nan() {
            return Err(CurveError::NoSpan);
        }
        let mut whole = self;
        for cut in [from, to] {
            while whole.knots().iter().filter(|knot| **knot == cut).count() < degree {
                whole = whole.with_knot(cut)?;
            }
        }
        let inner = whole.knots().partition_point(|knot| *knot <= from)
            ..whole.knots().partition_point(|knot| *knot < to);
        let knots = [&vec![from; degree + 1], &whole.knots()[inner.clone()], &vec![to; degree + 1]]
            .concat();
        let kept = inner.start - degree - 1..inner.end;
        Self::new(
            degree,
            knots,
            whole.points()[kept.clone()].to_vec(),
            whole.weights()[kept].to_vec(),
        )
    }

    /// The same shape, run backwards.
    pub(crate) fn reversed(&self) -> Result<Self, CurveError> {
        let (start, end) = self.domain();
        let knots = self.knots().iter().rev().map(|knot| (start + end) - knot).collect();
        Self::new(
            self.degree(),
            knots,
            self.points().iter().rev().copied().collect(),
            self.weights().iter().rev().copied().collect(),
        )
    }

    /// The same knots, with `change(index, point, weight)` for each control point.
    pub(crate) fn mapped(
        &self,
        change: impl Fn(usize, DVec3, f64) -> (DVec3, f64),
    ) -> Result<Self, CurveError> {
        let control = self
            .points()
            .iter()
            .zip(self.weights())
            .enumerate()
            .map(|(i, (point, weight))| change(i, *point, *weight));
        let (points, weights) = control.unzip();
        Self::new(self.degree(), self.knots().to_vec(), points, weights)
    }

    /// The control points that are this one: itself, and its repeat if the spline is closed.
    pub(crate) fn twins(&self, index: usize) -> Vec<usize> {
        let (points, count) = (self.points(), self.points().len());
        let overlap = (1..=self.degree().min(count / 2))
            .rfind(|overlap| points[..*overlap] == points[count - overlap..]);
        let period = count - overlap.unwrap_or(0);
        (index % period..count).step_by(period).collect()
    }

    /// The spans that depend on a control point.
    pub(crate) fn spans_of(&self, index: usize) -> std::ops::Range<usize> {
        let starts = self.span_starts();
        starts.partition_point(|start| *start < index)
            ..starts.partition_point(|start| *start <= index + self.degree())
    }

    /// The parameter of the point nearest to `point`.
    pub(crate) fn nearest(&self, point: DVec3) -> f64 {
        let mut best = (self.domain().0, f64::INFINITY);
        for (span, curve) in self.segments().iter().enumerate() {
            if norm(point.clamp(curve.aabb().min, curve.aabb().max) - point) < best.1 {
                let ((t, distance), (from, to)) = (curve.nearest(point), self.interval(span));
                best = if distance < best.1 { (from + t * (to - from), distance) } else { best };
            }
        }
        best.0
    }

    /// The C² cubic through `points`, with chord lengths for parameters. `tangents` are the
    /// directions of travel at its start and its end. An end with none has no curvature, unless the
    /// curve `is_closed`. A point that repeats the one before it is passed over.
    ///
    /// ```
    /// use fairway::geometry::Spline;
    /// use fairway::glam::{DVec3, dvec3};
    ///
    /// let points = [DVec3::ZERO, dvec3(3.0, 4.0, 0.0), dvec3(9.0, 4.0, 0.0)];
    /// let spline = Spline::through(&points, [Some(DVec3::Y), None], false)?;
    /// assert!(spline.position(5.0).distance(points[1]) < 1e-12);
    /// # Ok::<(), fairway::geometry::CurveError>(())
    /// ```
    pub fn through(
        points: &[DVec3],
        tangents: [Option<DVec3>; 2],
        is_closed: bool,
    ) -> Result<Self, CurveError> {
        check_control(points, &vec![1.0; points.len()])?;
        let mut points = points.to_vec();
        points.extend(points.first().copied().filter(|_| is_closed));
        points.dedup();
        let (count, mut tangents) =
            (points.len(), tangents.map(|tangent| tangent.and_then(DVec3::try_normalize)));
        if count < 2 {
            return Err(CurveError::NoSpan);
        }
        if is_closed && count > 3 && tangents == [None; 2] {
            let around: Vec<DVec3> =
                (0..=2 * WRAP).map(|i| points[(i + WRAP * (count - 2)) % (count - 1)]).collect();
            tangents = [Some(velocities(&around, tangents)?[WRAP]); 2];
        }
        let (velocities, mut knots, mut control) =
            (velocities(&points, tangents)?, vec![0.0; 3], vec![points[0]]);
        let step = |i: usize| norm(points[i + 1] - points[i]);
        // The line of each span's two inner Bézier points passes through the spline's control points.
        control.push(points[0] + velocities[0] * step(0) / 3.0);
        for i in 0..count - 1 {
            let (out, into) = (
                points[i] + velocities[i] * step(i) / 3.0,
                points[i + 1] - velocities[i + 1] * step(i) / 3.0,
            );
            control.push(
                into + (into - out) * if i + 2 < count { step(i + 1) / step(i) } else { 0.0 },
            );
            knots.push(if i == 0 { 0.0 } else { knots[i + 2] + step(i - 1) });
        }
        control.push(points[count - 1]);
        knots.extend([knots[count + 1] + step(count - 2); 4]);
        Self::new(3, knots, control, vec![1.0; count + 2])
    }
}

/// The velocity at each point that makes the second derivative least.
fn velocities(points: &[DVec3], tangents: [Option<DVec3>; 2]) -> Result<Vec<DVec3>, CurveError> {
    let steps: Vec<f64> = points.windows(2).map(|pair| norm(pair[1] - pair[0])).collect();
    let along = |axis: usize| {
        let mut system = Banded::new(points.len(), 2);
        for (i, step) in steps.iter().enumerate() {
            system.add(i, &[1.0, -1.0], 0.0, 1.0 / step);
            system.add(
                i,
                &[1.0, 1.0],
                2.0 * (points[i + 1][axis] - points[i][axis]) / step,
                3.0 / step,
            );
        }
        for (tangent, (index, step)) in
            tangents.iter().zip([(0, steps[0]), (steps.len(), steps[steps.len() - 1])])
        {
            if let Some(tangent) = tangent {
                system.add(index, &[1.0], tangent[axis], FIXED / step);
            }
        }
        system.solve().ok_or(CurveError::NoSpan)
    };
    let (x, y, z) = (along(0)?, along(1)?, along(2)?);
    Ok((0..points.len()).map(|i| DVec3::new(x[i], y[i], z[i])).collect())
}
