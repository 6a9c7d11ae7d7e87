//! Reading and writing other programs' files.

mod cad;
mod corpus;
mod dxf_files;
mod field;
mod glyphs;
mod joining;
mod joining_properties;
mod limits;
mod reading;
mod round_trips;
mod rounding;
mod svg_files;
mod tables;

use fairway::design::Document;
use fairway::formats::{self, Opened};
use glam::DVec3;

fn read(name: &str, text: &str) -> Opened {
    formats::from_bytes(name, text.as_bytes()).unwrap()
}

fn error(name: &str, text: &str) -> String {
    formats::from_bytes(name, text.as_bytes()).unwrap_err().to_string()
}

fn distance(document: &Document, point: impl Into<DVec3>) -> f64 {
    let point = point.into();
    document.segments().map(|curve| curve.nearest(point).1).fold(f64::INFINITY, f64::min)
}

fn svg(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100">{body}</svg>"#)
}

/// Sections of codes and values, written with spaces between them all.
fn dxf(blocks: &str, entities: &str) -> String {
    let words = format!(
        "0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    words.split_whitespace().map(|word| format!("{word}\n")).collect()
}

/// #1 is a context in millimetres and degrees, and #2 is the frame at the origin.
fn step(data: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;ENDSEC;DATA;
         #1=(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((#4,#5)) REPRESENTATION_CONTEXT('',''));
         #2=AXIS2_PLACEMENT_3D('',#3,$,$); #3=CARTESIAN_POINT('',(0.,0.,0.)); /* a comment; with 'marks */
         #4=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));
         #5=(CONVERSION_BASED_UNIT('DEGREE',#6) NAMED_UNIT(*) PLANE_ANGLE_UNIT());
         #6=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.017453292519943295),#7);
         #7=(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.));
         {data} ENDSEC;END-ISO-10303-21;"
    )
}
