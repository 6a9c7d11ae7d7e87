//! Path data and basic shapes, as segments.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, dvec2};

use super::data::{self, Command};
use crate::formats::MAX_SEGMENTS;
use crate::formats::import::Damage;
use crate::geometry::curve::ellipse::Ellipse;
use crate::geometry::{Bezier, CurveError};

/// A subpath that ends this near its start, for its coordinates' size, was meant to end there.
/// Relative commands gather rounding.
const CLOSING_NOISE: f64 = 1e-12;

#[derive(Default)]
pub struct Subpath {
    /// In the element's own coordinates.
    pub start: DVec2,
    pub segments: Vec<Bezier>,
    /// For each command of its path data, how many segments there are after it.
    pub counts: Vec<usize>,
    /// Whether it is more than a move. One of no length may still show as a dot.
    pub is_drawn: bool,
}

/// Subpaths, drawn in an element's own coordinates and kept in the document's.
pub struct Outline {
    transform: DAffine3,
    pub subpaths: Vec<Subpath>,
    /// The segments of them all.
    total: usize,
    start: DVec2,
    current: DVec2,
}

impl Outline {
    pub fn new(transform: DAffine3) -> Self {
        Self { transform, subpaths: Vec::new(), total: 0, start: DVec2::ZERO, current: DVec2::ZERO }
    }

    pub fn move_to(&mut self, point: DVec2) {
        (self.start, self.current) = (point, point);
        self.subpaths.push(Subpath { start: point, ..Subpath::default() });
    }

    fn snapped(&self, end: DVec2) -> DVec2 {
        let size = self.start.abs().max(self.current.abs()).max_element();
        if end.distance(self.start) <= CLOSING_NOISE * size { self.start } else { end }
    }

    fn extend(&mut self, curves: impl IntoIterator<Item = Bezier>, end: DVec2) {
        if let Some(subpath) = self.subpaths.last_mut() {
            let before = subpath.segments.len();
            subpath.segments.extend(curves);
            self.total += subpath.segments.len() - before;
            subpath.is_drawn = true;
        }
        self.current = end;
    }

    /// A Bézier from the current point. One that goes nowhere is left out.
    pub fn curve_to(&mut self, handles: &[DVec2], end: DVec2) -> Result<(), CurveError> {
        let end = self.snapped(end);
        if end != self.current || handles.iter().any(|handle| *handle != end) {
            let points = [self.current].into_iter().chain(handles.iter().copied()).chain([end]);
            self.extend(
                [Bezier::new(
                    points.map(|point| self.transform.transform_point3(point.extend(0.0))),
                )?],
                end,
            );
        } else {
            self.extend([], end);
        }
        Ok(())
    }

    pub fn close(&mut self) -> Result<(), CurveError> {
        self.curve_to(&[], self.start)
    }

    /// An arc as path data gives it. Radii that cannot reach are scaled up until they do.
    pub fn arc_to(
        &mut self,
        radii: DVec2,
        degrees: f64,
        [large, sweep]: [bool; 2],
        end: DVec2,
    ) -> Result<(), CurveError> {
        let (end, turn, radii) =
            (self.snapped(end), DVec2::from_angle(degrees.to_radians()), radii.abs());
        if end == self.current || radii.min_element() == 0.0 {
            return self.curve_to(&[], end);
        }
        // Half the chord, where the ellipse is the unit circle.
        let half = dvec2(turn.x, -turn.y).rotate(0.5 * (end - self.current)) / radii;
        let reach = half.length();
        // A half circle's centre is ill conditioned, so rounding in its chord is not passed on.
        let (radii, half, sine) = if reach > 1.0 - 1e-14 {
            (radii * reach, half / reach, 1.0)
        } else {
            (radii, half, reach)
        };
        let centre = half.perp() / sine
            * (1.0 - sine * sine).sqrt()
            * if large == sweep { -1.0 } else { 1.0 };
        let angle = if large { TAU - 2.0 * sine.asin() } else { 2.0 * sine.asin() };
        let [u, v] = [turn * radii.x, turn.perp() * radii.y];
        let middle = self.current.midpoint(end) + u * centre.x + v * centre.y;
        let ends =
            [self.current, end].map(|point| self.transform.transform_point3(point.extend(0.0)));
        let arc = self.placed(middle, u, v).arc(
            (-half - centre).to_angle(),
            if sweep { angle } else { -angle },
            Some(ends),
        )?;
        self.extend(arc, end);
        Ok(())
    }

    fn placed(&self, centre: DVec2, u: DVec2, v: DVec2) -> Ellipse {
        Ellipse { centre: centre.extend(0.0), u: u.extend(0.0), v: v.extend(0.0) }
            .transformed(self.transform)
    }

    pub fn ellipse(&mut self, centre: DVec2, radii: DVec2) -> Result<(), CurveError> {
        self.move_to(centre + DVec2::X * radii);
        let arcs = self.placed(centre, DVec2::X * radii, DVec2::Y * radii).arc(0.0, TAU, None)?;
        self.extend(arcs, self.start);
        Ok(())
    }

    pub fn rectangle(
        &mut self,
        corner: DVec2,
        size: DVec2,
        radii: DVec2,
    ) -> Result<(), CurveError> {
        let radii = if radii.min_element() > 0.0 { radii.min(0.5 * size) } else { DVec2::ZERO };
        let (centre, inner) = (corner + 0.5 * size, 0.5 * size - radii);
        self.move_to(centre - inner - DVec2::Y * radii);
        for (side, out) in [
            (dvec2(1.0, -1.0), DVec2::NEG_Y),
            (DVec2::ONE, DVec2::X),
            (dvec2(-1.0, 1.0), DVec2::Y),
            (DVec2::NEG_ONE, DVec2::NEG_X),
        ] {
            self.curve_to(&[], centre + inner * side + out * radii)?;
            self.arc_to(radii, 0.0, [false, true], centre + inner * side + out.perp() * radii)?;
        }
        self.close()
    }

    /// Draws path data. As in a browser, what comes before an error stays.
    pub fn path(&mut self, data: &str) -> Result<(), Damage> {
        let (mut smooth, mut is_closed) = ([None; 2], false);
        for command in data::commands(data) {
            if self.total > MAX_SEGMENTS {
                return Err("it has more segments than a file may".into());
            }
            let command = command?;
            if is_closed && command.kind() != 'M' {
                self.move_to(self.start);
            }
            smooth = self.follow(&command, smooth)?;
            is_closed = command.kind() == 'Z';
            if let Some(subpath) = self.subpaths.last_mut() {
                subpath.counts.push(subpath.segments.len());
            }
        }
        Ok(())
    }

    /// Takes and gives the handle that a smooth cubic would start with, and that of a smooth quadratic.
    fn follow(
        &mut self,
        command: &Command,
        [cubic, quadratic]: [Option<DVec2>; 2],
    ) -> Result<[Option<DVec2>; 2], CurveError> {
        let (current, numbers, mut smooth) = (self.current, command.numbers, [None; 2]);
        let base = if command.letter.is_ascii_uppercase() { DVec2::ZERO } else { current };
        let at = |index: usize| dvec2(numbers[index], numbers[index + 1]) + base;
        let (handles, end): (&[DVec2], DVec2) = match command.kind() {
            'M' => {
                self.move_to(at(0));
                return Ok(smooth);
            }
            'A' => {
                let flags = [numbers[3] == 1.0, numbers[4] == 1.0];
                self.arc_to(dvec2(numbers[0], numbers[1]), numbers[2], flags, at(5))?;
                return Ok(smooth);
            }
            'L' => (&[], at(0)),
            'H' => (&[], current.with_x(numbers[0] + base.x)),
            'V' => (&[], current.with_y(numbers[0] + base.y)),
            'C' => (&[at(0), at(2)], at(4)),
            'S' => (&[cubic.unwrap_or(current), at(0)], at(2)),
            'Q' => (&[at(0)], at(2)),
            'T' => (&[quadratic.unwrap_or(current)], at(0)),
            _ => (&[], self.start),
        };
        self.curve_to(handles, end)?;
        if let Some(last) = handles.last() {
            smooth[2 - handles.len()] = Some(end + (end - *last));
        }
        Ok(smooth)
    }
}
