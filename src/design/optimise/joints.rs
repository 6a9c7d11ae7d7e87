//! What holds a net together: the equations of its ends and joints, and the limits on a step.

use glam::DVec3;

use super::jet::{Jet, Linear};
use super::net::{Net, NetCurve};
use super::rows::{Costs, Price, Term};
use super::survey::{Sample, Survey};

/// No leg of a span's polygon changes by more than this share of its length in one step.
const LONGEST_STEP: f64 = 0.35;
/// The damping of a span's shift, against that of a change in its legs.
const SHIFT: f64 = 1.0;
/// Newton's method closes joints in about four steps, if it can.
const CLOSING_STEPS: u32 = 12;

/// The equations that keep the ends, and make the loose joints G2. Gives the greatest miss.
pub fn add_joints(curve: &NetCurve, survey: &Survey, costs: &mut Costs, price: Price) -> f64 {
    let (net, spans, mut worst) = (curve.net, curve.polygons.len(), 0.0f64);
    let axes = &DVec3::AXES[..net.dimensions()];
    let mut keep = |sample: &Sample, position: Option<DVec3>, tangent: Option<DVec3>| {
        let jet = &sample.jet;
        let at = position.into_iter().flat_map(|at| {
            axes.iter().map(move |axis| {
                jet.along(0, *axis).valued(axis.dot(jet.derivatives[0] - at)) * survey.floor
            })
        });
        for miss in at.chain(
            tangent
                .into_iter()
                .flat_map(|tangent| jet.normals(tangent))
                .map(|normal| jet.heading(normal)),
        ) {
            worst = worst.max(miss.value.abs());
            costs.add(sample.span, &Term::at(jet, miss), price);
        }
    };
    for (end, sample) in net
        .ends
        .into_iter()
        .flatten()
        .zip([survey.samples.first(), survey.samples.last()].into_iter().flatten())
    {
        keep(sample, end.position, end.tangent);
    }
    (0..spans).for_each(|span| keep(&survey.of_span(span)[0], None, net.spans[span].tangent));

    for span in (usize::from(!net.is_closed())..spans).filter(|span| net.spans[*span].is_loose) {
        let before = (span + spans - 1) % spans;
        let sides = [&survey.of_span(before)[survey.steps], &survey.of_span(span)[0]];
        let (tangent, scale) = (sides[1].jet.tangent(), survey.scale(sides[1]));
        let both = |quantity: &dyn Fn(&Jet) -> Linear| {
            sides.map(|side| Term::at(&side.jet, quantity(&side.jet)))
        };
        let mut misses = Vec::new();
        if net.spans[before]
            .controls
            .last()
            .is_none_or(|last| !net.spans[span].controls.contains(last))
        {
            misses.extend(axes.iter().map(|axis| both(&|jet| jet.along(0, *axis) * scale)));
        }
        if net.spans[span].is_midway {
            misses.push(both(&|jet| jet.speed() * sides[1].jet.speed().value.recip()));
        }
        for normal in sides[1].jet.normals(tangent) {
            misses.push(both(&|jet| jet.heading(normal)));
            misses.push(both(&|jet| jet.bend_about(tangent.cross(normal)) * scale.recip()));
        }
        worst = misses.iter().fold(worst, |worst, [a, b]| worst.max((a.value - b.value).abs()));
        costs.add_differences([before, span], misses.into_iter().map(|miss| (miss, price)));
    }
    worst
}

/// Makes each leg's change cost its square, for its length, and each point's a little too.
pub fn add_damping(curve: &NetCurve, costs: &mut Costs, damping: f64) {
    for (span, polygon) in curve.polygons.iter().enumerate() {
        let length: f64 = polygon.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        for (first, leg) in polygon.windows(2).enumerate() {
            for axis in &DVec3::AXES[..curve.net.dimensions()] {
                let change = Term::of_points(polygon, first, &[-1.0, 1.0], *axis).valued(0.0);
                costs.add(span, &change, Price::Square(damping / leg[0].distance_squared(leg[1])));
                let shift = Term::of_points(polygon, first, &[0.5, 0.5], *axis).valued(0.0);
                costs.add(span, &shift, Price::Square(SHIFT * damping / (length * length)));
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
    for _ in 0..CLOSING_STEPS {
        let curve = net.curve();
        let mut costs = Costs::new(net);
        let worst = add_joints(&curve, &Survey::new(&curve, 2), &mut costs, Price::Square(1e8));
        if worst < 1e-14 || (worst < 1e-9 && worst > 0.5 * last) {
            return true;
        }
        add_damping(&curve, &mut costs, 1.0);
        let Some(steps) = costs.least().map(|steps| shortened(&curve, steps)) else { break };
        net.points.iter_mut().zip(steps).for_each(|(point, step)| *point += step);
        last = worst;
    }
    false
}
