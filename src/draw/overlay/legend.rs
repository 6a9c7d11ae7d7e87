//! What the colours and the hatching stand for, along a picture's bottom.

use glam::{DVec2, DVec3, dvec2};

use super::inset::{MARGIN, panel};
use crate::draw::canvas::Canvas;
use crate::draw::colour::{self, Colour};
use crate::draw::scene::{Region, View};
use crate::draw::scene_options::{LabelledRegion, Role, SceneOptions};
use crate::draw::words::subscript;
use crate::geometry::RegionKind;

/// A label, its colour, and whether that is hatched.
type LegendKey = (String, Colour, bool);

/// In points.
const ROW_HEIGHT: f64 = 22.0;

/// The stops of `heat` in `paint.glsl`.
const HEAT: [(&str, u32); 4] =
    [("1", 0xfcf29e), ("8", 0xf78c21), ("64", 0xb0295c), ("512 or more", 0x210a4a)];

pub fn legend(canvas: &mut Canvas, shown: &[LabelledRegion], options: &SceneOptions) {
    let Some(LabelledRegion { region, role, .. }) = shown.last() else { return };
    if options.heat_map {
        let keys = HEAT.map(|(tests, code)| (tests.into(), Colour::hex(code), false));
        return strip(canvas, ["Tests made for each pixel", "tests"], &keys);
    }
    let is_one = shown.iter().all(|other| other.role == *role);
    let whose = match role {
        Role::Point(_) if is_one => role.label(),
        Role::Incoming | Role::Outgoing => "the handle".into(),
        Role::Anchor if is_one => "the anchor".into(),
        _ => "each point".into(),
    };
    let title = match region.kind {
        RegionKind::Exact => format!("Where {whose} keeps curvature monotone"),
        RegionKind::Signed => format!("Where {whose} keeps signed curvature monotone"),
        RegionKind::Sufficient if region.view == View::Slice => {
            format!("Where {whose} keeps all ξⱼ of one sign; on a thin line, one is zero")
        }
        RegionKind::Sufficient => format!("Where {whose} keeps all ξⱼ of one sign"),
        RegionKind::Xi(index) => format!("Where {whose} makes ξ{} zero", subscript(index)),
    };
    let neutral =
        if is_one { region.colour } else { colour::MUTED.with_opacity(region.colour.0[3]) };
    let [falls, rises] = sense_words(region);
    let senses = |falling: Colour, rising: Colour, hatched: bool| {
        vec![(falls.into(), falling, false), (rises.into(), rising, hatched)]
    };
    let keys: Vec<LegendKey> = match (region.kind, region.view) {
        _ if !is_one && !shown.iter().all(|shown| matches!(shown.role, Role::Point(_))) => {
            let key = |shown: &LabelledRegion| {
                (shown.role.label(), shown.marker.with_opacity(0.7), false)
            };
            let hatching =
                (!matches!(region.kind, RegionKind::Xi(_))).then(|| (rises.into(), neutral, true));
            shown.iter().rev().map(key).chain(hatching).collect()
        }
        (RegionKind::Xi(_), View::Slice) => {
            vec![("has the sign of the curve's trend".into(), neutral, false)]
        }
        (RegionKind::Xi(_), View::Solid(_)) => Vec::new(),
        (_, View::Slice) => senses(neutral, neutral, true),
        (_, View::Solid(_)) => {
            let mut keys = senses(region.colour, region.rising_colour, false);
            keys.push(("from inside".into(), region.colour.darkened(0.5), false));
            if let [LabelledRegion { region: slice, .. }, _] = shown {
                keys.push(("slice".into(), slice.colour, false));
                keys.push(("increasing".into(), slice.colour, true));
            }
            keys
        }
    };
    strip(canvas, [&title, &region.kind.to_string()], &keys);
}

/// The words for falling curvature, and for rising. Signed curvature falls as a clockwise bend
/// tightens, so there the usual ones would read backwards.
fn sense_words(region: &Region) -> [&'static str; 2] {
    let normal = region.motion.plane_normal().filter(|_| region.kind == RegionKind::Signed);
    let is_clockwise = |normal: DVec3| {
        region.motion.bending().all(|span| span.curve().signed_curvature(0.5, normal) < 0.0)
    };
    if normal.is_some_and(is_clockwise) {
        ["the bend tightens", "the bend opens out"]
    } else {
        ["decreasing", "increasing"]
    }
}

fn strip(canvas: &mut Canvas, [long, short]: [&str; 2], keys: &[LegendKey]) {
    let scale = canvas.scale;
    let key_width = |label: &str| canvas.text_width(label, 14.0) + 36.0 * scale;
    let widths: Vec<f64> = keys.iter().map(|key| key_width(&key.0)).collect();
    // In a narrow picture the keys matter more than the title.
    let limit = f64::from(canvas.size.x) - (MARGIN + 28.0) * scale;
    let room = limit - widths.iter().sum::<f64>();
    let title = if canvas.text_width(long, 15.0) < room { long } else { short };
    let title_width = canvas.text_width(title, 15.0);
    let (places, extent) = flow(title_width, &widths, limit, ROW_HEIGHT * scale);
    let start = dvec2(
        (MARGIN + 12.0) * scale,
        f64::from(canvas.size.y) - (MARGIN + 16.0) * scale - extent.y,
    )
    .round();
    let padding = (dvec2(12.0, 16.0) * scale).round();
    panel(canvas, start - padding, (start + padding + extent).round());
    canvas.text(start, 0.0, title, 15.0, colour::INK);
    for (&(ref label, colour, hatched), place) in keys.iter().zip(places) {
        let at = |x: f64, y: f64| start + place + dvec2(x, y) * scale;
        canvas.rectangle(at(16.0, -7.0), at(30.0, 7.0), 2.0, colour);
        for [x0, y0, x1, y1] in
            [[17.0, 0.0, 23.0, -6.0], [17.0, 6.0, 29.0, -6.0], [23.0, 6.0, 29.0, 0.0]]
                .into_iter()
                .filter(|_| hatched)
        {
            canvas.line(at(x0, y0), at(x1, y1), 1.1, colour.with_opacity(0.8));
        }
        canvas.text(at(36.0, 0.0), 0.0, label, 14.0, colour::INK);
    }
}

/// Where each key begins, in rows after `indent` that end by `limit`, and how far they all reach.
fn flow(indent: f64, widths: &[f64], limit: f64, row_height: f64) -> (Vec<DVec2>, DVec2) {
    let (mut places, mut pen, mut right) = (Vec::new(), dvec2(indent, 0.0), indent);
    for width in widths {
        if pen.x > indent && pen.x + width > limit {
            pen = dvec2(indent, pen.y + row_height);
        }
        places.push(pen);
        pen.x += width;
        right = right.max(pen.x);
    }
    (places, dvec2(right, pen.y))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_does_not_fit_begins_a_row() {
        let (places, extent) = flow(10.0, &[40.0, 50.0, 30.0], 100.0, 22.0);
        assert_eq!(places, [dvec2(10.0, 0.0), dvec2(50.0, 0.0), dvec2(10.0, 22.0)]);
        assert_eq!(extent, dvec2(100.0, 22.0));
    }
}
