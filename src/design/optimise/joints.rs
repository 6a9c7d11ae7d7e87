//! What holds a net together: the equations of its ends and joints, and the limits on a step.

use glam::DVec3;

use super::costs::{Costs, Loss, Term};
use super::jet::{Jet, Linear};
use super::net::{Net, NetCurve, NetSpan, Plane};
use super::sampling::{Sample, Sampling};

/// No leg of a span's polygon changes by more than this share of its length in one step.
const LONGEST_STEP: f64 = 0.35;
/// The damping of a span's shift, against that of a change in its legs.
const SHIFT: f64 = 1.0;
/// Newton's method closes joints in about four steps. Where the equations repeat one another, as an
/// arc's do between two extremes, it gains only a digit with each.
const CLOSING_STEPS: u32 = 16;
/// The equations weigh the first of these over their last residual, between the other two. As in
/// Levenberg's method, that keeps long steps out of nearly singular directions until the end.
const CLOSING_WEIGHT: [f64; 3] = [1e4, 1e8, 1e12];

/// The equations that keep the ends, anchors, pins and arcs, and make the loose joints G2. Gives
/// the greatest residual.
pub fn add_joints(curve: &NetCurve, sampling: &Sampling, costs: &mut Costs, loss: Loss) -> f64 {
    let (net, spans, mut worst) = (curve.net, curve.polygons.len(), 0.0f64);
    let axes = &DVec3::AXES[..net.dimensions()];
    let mut require = |span: usize, residual: Term| {
        worst = worst.max(residual.value.abs());
        costs.add(span, &residual, loss);
    };
    let height = |jet: &Jet, plane: Plane| {
        let height = jet.along(0, plane.normal).valued(plane.height(jet.derivatives[0]));
        Term::at(jet, height * sampling.floor)
    };
    let outermost = [sampling.samples.first(), sampling.samples.last()].into_iter().flatten();
    let ends = net.ends.into_iter().flatten().zip(outermost);
    let ends = ends.map(|(end, sample)| (sample, end.position, end.tangent, &[][..]));
    let anchors = net.spans.iter().enumerate().map(|(span, NetSpan { anchor, .. })| {
        (&sampling.of_span(span)[0], anchor.position, anchor.tangent, &anchor.levels[..])
    });
    for (Sample { span, jet, .. }, position, tangent, levels) in ends.chain(anchors) {
        let at = |point: DVec3| axes.iter().map(move |&normal| Plane { point, normal });
        for plane in position.into_iter().flat_map(at).chain(levels.iter().copied()) {
            require(*span, height(jet, plane));
        }
        let across = levels.iter().map(|level| level.normal).filter(|_| tangent.is_none());
        for normal in tangent.into_iter().flat_map(|tangent| jet.normals(tangent)).chain(across) {
            require(*span, Term::at(jet, jet.heading(normal)));
        }
    }
    for (span, polygon) in curve.polygons.iter().enumerate() {
        for &(t, point) in &net.spans[span].pins {
            let jet = foot(curve, span, t, point);
            for normal in jet.normals(jet.tangent()) {
                require(span, height(&jet, Plane { point, normal }));
            }
        }
        if net.spans[span].is_circular {
            let length = polygon[0].distance(polygon[1]);
            let leg = |first: usize| {
                let along = (polygon[first + 1] - polygon[first]).normalize() / length;
                Term::of_points(polygon, first, &[-1.0, 1.0], along)
            };
            require(span, leg(0).minus(&leg(1)));
        }
    }

    for span in (usize::from(!net.is_closed())..spans).filter(|span| net.spans[*span].is_loose) {
        let before = (span + spans - 1) % spans;
        let sides = [&sampling.of_span(before)[sampling.steps], &sampling.of_span(span)[0]];
        let (tangent, scale) = (sides[1].jet.tangent(), sampling.scale(sides[1]));
        let both = |quantity: &dyn Fn(&Jet) -> Linear| {
            sides.map(|side| Term::at(&side.jet, quantity(&side.jet)))
        };
        let mut residuals = Vec::new();
        if net.spans[before]
            .controls
            .last()
            .is_none_or(|last| !net.spans[span].controls.contains(last))
        {
            residuals.extend(axes.iter().map(|axis| both(&|jet| jet.along(0, *axis) * scale)));
        }
        if net.spans[span].anchor.is_midway {
            residuals.push(both(&|jet| jet.speed() * sides[1].jet.speed().value.recip()));
        }
        for normal in sides[1].jet.normals(tangent) {
            residuals.push(both(&|jet| jet.heading(normal)));
            residuals.push(both(&|jet| jet.bend_about(tangent.cross(normal)) * scale.recip()));
        }
        worst = residuals.iter().fold(worst, |worst, [a, b]| worst.max((a.value - b.value).abs()));
        costs.add_differences(
            [before, span],
            residuals.into_iter().map(|residual| (residual, loss)),
        );
    }
    worst
}

/// The place on a span that is nearest to a point, by Gauss–Newton steps from `t`.
fn foot(curve: &NetCurve, span: usize, mut t: f64, point: DVec3) -> Jet {
    let mut jet = curve.jet(span, t);
    for _ in 0..CLOSING_STEPS {
        let [position, velocity, ..] = jet.derivatives;
        t += (point - position).dot(velocity) / velocity.length_squared();
        jet = curve.jet(span, t);
    }
    jet
}

/// Makes each leg's change cost its square, for its length, and each point's a little too.
pub fn add_damping(curve: &NetCurve, costs: &mut Costs, damping: f64) {
    for (span, polygon) in curve.polygons.iter().enumerate() {
        let length: f64 = polygon.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        for (first, leg) in polygon.windows(2).enumerate() {
            for axis in &DVec3::AXES[..curve.net.dimensions()] {
                let change = Term::of_points(polygon, first, &[-1.0, 1.0], *axis).valued(0.0);
                costs.add(span, &change, Loss::Square(damping / leg[0].distance_squared(leg[1])));
                let shift = Term::of_points(polygon, first, &[0.5, 0.5], *axis).valued(0.0);
                costs.add(span, &shift, Loss::Square(SHIFT * damping / (length * length)));
            }
        }
    }
}

/// The steps, scaled down if they would change a leg too much for the linear costs to hold.
pub fn shortened(curve: &NetCurve, mut steps: Vec<DVec3>) -> Vec<DVec3> {
    let mut greatest = LONGEST_STEP;
    for (span, polygon) in curve.polygons.iter().enumerate() {
        for (leg, step) in polygon.windows(2).zip(curve.net.blend(span, &steps).windows(2)) {
            greatest = greatest.max(step[0].distance(step[1]) / leg[0].distance(leg[1]));
        }
    }
    steps.iter_mut().for_each(|step| *step *= LONGEST_STEP / greatest);
    steps
}

/// Meets the equations of the ends and the joints to rounding, by Newton's method with the least
/// movement. Says whether that succeeded.
pub fn close_joints(net: &mut Net) -> bool {
    let mut last = f64::INFINITY;
    for step in 1..=CLOSING_STEPS {
        let curve = net.curve();
        let mut costs = Costs::new(net);
        let worst = add_joints(
            &curve,
            &Sampling::new(&curve, 2),
            &mut costs,
            Loss::Square((CLOSING_WEIGHT[0] / last).clamp(CLOSING_WEIGHT[1], CLOSING_WEIGHT[2])),
        );
        if worst < 1e-14 || (worst < 1e-9 && (worst > 0.5 * last || step == CLOSING_STEPS)) {
            return true;
        }
        add_damping(&curve, &mut costs, 1.0);
        let Some(steps) = costs.least().map(|steps| shortened(&curve, steps)) else { break };
        net.points.iter_mut().zip(steps).for_each(|(point, step)| *point += step);
        last = worst;
    }
    false
}
