//! SVG's lengths and viewports, and the way from them to the document's unit.

use std::str::FromStr;

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, NumberListParser, ViewBox};

use super::ORIGIN;
use crate::design::Units;
use crate::formats::error::excerpt;
use crate::formats::import::Damage;

/// What an element inherits.
#[derive(Clone, Copy)]
pub struct Context {
    pub transform: DAffine3,
    /// What percentages are of.
    pub viewport: DVec2,
    pub is_visible: bool,
}

pub fn parsed<T: FromStr>(name: &str, text: Option<&str>) -> Result<Option<T>, Damage> {
    let parse = |text: &str| {
        text.trim()
            .parse()
            .map_err(|_| Damage(format!("its {name} {} cannot be read", excerpt(text))))
    };
    text.filter(|text| !["", "auto", "none"].contains(text) || name == "preserveAspectRatio")
        .map(parse)
        .transpose()
}

/// A percentage is of `whole`.
fn pixels(Length { number, unit }: Length, whole: f64) -> f64 {
    match unit {
        LengthUnit::None | LengthUnit::Px => number,
        LengthUnit::Percent => number * whole / 100.0,
        LengthUnit::In => number * 96.0,
        LengthUnit::Cm => number * 96.0 / 2.54,
        LengthUnit::Mm => number * 96.0 / 25.4,
        LengthUnit::Pt => number * 96.0 / 72.0,
        LengthUnit::Pc | LengthUnit::Em => number * 16.0,
        LengthUnit::Ex => number * 8.0,
    }
}

fn length(node: Node, name: &str, whole: f64) -> Result<Option<f64>, Damage> {
    Ok(parsed(name, node.attribute(name))?.map(|length| pixels(length, whole)))
}

pub fn pair(node: Node, [x, y]: [&str; 2], whole: DVec2) -> Result<[Option<f64>; 2], Damage> {
    Ok([length(node, x, whole.x)?, length(node, y, whole.y)?])
}

pub fn point(node: Node, names: [&str; 2], whole: DVec2) -> Result<DVec2, Damage> {
    Ok(pair(node, names, whole)?.map(Option::unwrap_or_default).into())
}

/// The document's unit, which is that of the page's size, and the way from the page's pixels to it.
pub fn page(root: Node, size: [Option<Length>; 2]) -> Result<(Units, Context), Damage> {
    let units = match size[0].or(size[1]).map(|size| size.unit) {
        Some(LengthUnit::Mm | LengthUnit::Pt | LengthUnit::Pc) => Units::Mm,
        Some(LengthUnit::Cm) => Units::Cm,
        Some(LengthUnit::In) => Units::In,
        _ => Units::Px,
    };
    let view: Option<ViewBox> = parsed("viewBox", root.attribute("viewBox"))?;
    let own = view.map_or(dvec2(300.0, 150.0), |view| dvec2(view.w, view.h));
    let viewport = match [0, 1].map(|axis| size[axis].map(|length| pixels(length, own[axis]))) {
        [Some(width), None] if view.is_some() => own * width / own.x,
        [None, Some(height)] if view.is_some() => own * height / own.y,
        [width, height] => dvec2(width.unwrap_or(own.x), height.unwrap_or(own.y)),
    };
    let scale = Units::Px.millimetres() / units.millimetres();
    let origin: Vec<f64> = NumberListParser::from(root.attribute(ORIGIN).unwrap_or_default())
        .map_while(Result::ok)
        .collect();
    let origin = origin.first_chunk().map_or(DVec3::ZERO, |&[x, y]| dvec3(x, -y, 0.0));
    let transform =
        DAffine3::from_translation(origin) * DAffine3::from_scale(dvec3(scale, -scale, 1.0));
    Ok((units, Context { transform, viewport, is_visible: true }))
}

impl Context {
    pub fn moved(self, by: DVec2) -> Self {
        Self { transform: self.transform * DAffine3::from_translation(by.extend(0.0)), ..self }
    }

    /// Within an `svg` or a `symbol`. A `use` that places it may give its size.
    pub fn within(mut self, node: Node, user: Option<Node>) -> Result<Self, Damage> {
        let (mut size, is_root) = (self.viewport, node.parent_element().is_none());
        for source in [Some(node), user].into_iter().flatten().filter(|_| !is_root) {
            let [width, height] = pair(source, ["width", "height"], self.viewport)?;
            size = dvec2(width.unwrap_or(size.x), height.unwrap_or(size.y));
        }
        self = if is_root { self } else { self.moved(point(node, ["x", "y"], self.viewport)?) };
        let Some(view) = parsed::<ViewBox>("viewBox", node.attribute("viewBox"))? else {
            return Ok(Self { viewport: size, ..self });
        };
        let ratio: AspectRatio =
            parsed("preserveAspectRatio", node.attribute("preserveAspectRatio"))?
                .unwrap_or_default();
        let (viewport, align) = (dvec2(view.w, view.h), ratio.align as u8);
        let scale = match size / viewport {
            scale if ratio.align == Align::None => scale,
            scale => {
                DVec2::splat(if ratio.slice { scale.max_element() } else { scale.min_element() })
            }
        };
        // The alignments follow `None`, with x changing fastest.
        let share =
            0.5 * dvec2((align.saturating_sub(1) % 3).into(), (align.saturating_sub(1) / 3).into());
        let slack = Some(size - viewport * scale)
            .filter(|slack| slack.length() > 1e-14 * size.length())
            .unwrap_or_default();
        let mut transform =
            self.moved(share * slack).transform * DAffine3::from_scale(scale.extend(1.0));
        // A page whose user unit is its own unit is meant to change no number.
        if is_root && transform.matrix3.abs().abs_diff_eq(glam::DMat3::IDENTITY, 1e-14) {
            transform.matrix3 =
                glam::DMat3::from_cols_array(&transform.matrix3.to_cols_array().map(f64::round));
        }
        Ok(Self { transform, viewport, ..self }.moved(-dvec2(view.x, view.y)))
    }
}
