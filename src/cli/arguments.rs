//! Values and flags that several commands take.

use std::path::{Path, PathBuf};

use clap::Args;
use glam::{DVec3, UVec2};

use super::failure::{Failure, Outcome};
use crate::design::{Document, Place};
use crate::formats;
use crate::geometry::{Aabb, Bezier, Bounds, MAX_COORDINATE};
use crate::render::Options;

pub fn numbers(text: &str) -> Result<Vec<f64>, String> {
    let number = |part: &str| {
        let value = part.trim().parse::<f64>().ok().filter(|value| value.abs() <= MAX_COORDINATE);
        value.ok_or_else(|| format!("\"{part}\" is not a finite number within ±{MAX_COORDINATE:e}"))
    };
    text.split(',').map(number).collect()
}

pub fn vector(text: &str) -> Result<DVec3, String> {
    match numbers(text)?[..] {
        [x, y] => Ok(DVec3::new(x, y, 0.0)),
        [x, y, z] => Ok(DVec3::new(x, y, z)),
        _ => Err("expected X,Y,Z or X,Y".into()),
    }
}

pub fn non_negative(text: &str) -> Result<f64, String> {
    match numbers(text)?[..] {
        [value] if value >= 0.0 => Ok(value),
        _ => Err("expected a number, 0 or more".into()),
    }
}

pub fn positive(text: &str) -> Result<f64, String> {
    non_negative(text)
        .ok()
        .filter(|value| *value > 0.0)
        .ok_or_else(|| "expected a finite number above 0".into())
}

pub fn size(text: &str) -> Result<UVec2, String> {
    let parse =
        |(width, height): (&str, &str)| Some(UVec2::new(width.parse().ok()?, height.parse().ok()?));
    text.split_once(['x', 'X', '×'])
        .and_then(parse)
        .ok_or_else(|| "expected WIDTHxHEIGHT in pixels, such as 1280x960".into())
}

fn cuboid(text: &str) -> Result<Bounds, String> {
    let aabb = match numbers(text)?[..] {
        [radius] => Aabb::cube(DVec3::ZERO, radius),
        [x0, y0, z0, x1, y1, z1] => {
            Aabb { min: DVec3::new(x0, y0, z0), max: DVec3::new(x1, y1, z1) }
        }
        _ => return Err("expected R or X0,Y0,Z0,X1,Y1,Z1".into()),
    };
    Some(Bounds::Box(aabb))
        .filter(|b| b.is_valid())
        .ok_or_else(|| "R must be above 0, and X1, Y1, Z1 above X0, Y0, Z0".into())
}

fn sphere(text: &str) -> Result<Bounds, String> {
    match numbers(text)?[..] {
        [x, y, z, radius] if radius > 0.0 => {
            Ok(Bounds::Sphere { centre: DVec3::new(x, y, z), radius })
        }
        _ => Err("expected X,Y,Z,R with R above 0".into()),
    }
}

#[derive(Args)]
pub struct BoundsFlags {
    /// The solid's bounds: ±R about the origin, or two corners [default: around the curve]
    #[arg(long = "box", value_name = "R|X0,Y0,Z0,X1,Y1,Z1", value_parser = cuboid, allow_hyphen_values = true)]
    cuboid: Option<Bounds>,
    /// The solid's bounds, as a sphere
    #[arg(long, value_name = "X,Y,Z,R", value_parser = sphere, allow_hyphen_values = true, conflicts_with = "cuboid")]
    sphere: Option<Bounds>,
}

impl BoundsFlags {
    pub fn given(&self) -> Option<Bounds> {
        self.cuboid.or(self.sphere)
    }
}

#[derive(Args, Default)]
pub struct DeviceFlags {
    /// The Vulkan device, as `fairway devices` lists them [default: the fastest kind present]
    #[arg(long, value_name = "NAME|INDEX")]
    device: Option<String>,
    /// Take shader templates from this folder; the window reloads them when they are saved
    #[arg(long, value_name = "DIR")]
    glsl_dir: Option<PathBuf>,
}

impl DeviceFlags {
    pub fn options(&self) -> Outcome<Options> {
        if let Some(folder) = self.glsl_dir.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(Failure::in_file(folder, "--glsl-dir: no such folder"));
        }
        let validate = std::env::var_os("FAIRWAY_VALIDATE")
            .is_some_and(|value| !value.is_empty() && value != "0");
        Ok(Options { device: self.device.clone(), validate, glsl_dir: self.glsl_dir.clone() })
    }
}

/// The segment that `--segment` names.
pub fn segment<'a>(
    file: &Path,
    document: &'a Document,
    index: usize,
) -> Outcome<(Place, &'a Bezier)> {
    document.places().zip(document.segments()).nth(index).ok_or_else(|| {
        let range = match document.segments().count() {
            0 => "the file has no segments".into(),
            count => format!("the file has segments 0 to {}", count - 1),
        };
        Failure::in_file(file, format_args!("--segment {index} is out of range: {range}"))
    })
}

/// How a refusal names a segment. A line has no region, so its name points to one that has.
pub fn segment_name(document: &Document, index: usize) -> String {
    let is_line = document.segments().nth(index).is_some_and(|curve| curve.degree() == 1);
    match document.segments().position(|curve| curve.degree() > 1).filter(|_| is_line) {
        Some(curved) => format!("segment {index} (try --segment {curved})"),
        None => format!("segment {index}"),
    }
}

/// The failure for a `--point` that the segment does not have.
pub fn no_such_point(file: &Path, segment: usize, curve: &Bezier, point: usize) -> Failure {
    Failure::in_file(
        file,
        format_args!(
            "--point {point} is out of range: segment {segment} has points 0 to {}",
            curve.degree()
        ),
    )
}

/// Refuses an output whose name promises another format.
pub fn expect_extension(file: &Path, allowed: &[&str]) -> Outcome<String> {
    let extension = formats::extension(file);
    if allowed.contains(&extension.as_str()) {
        return Ok(extension);
    }
    Err(Failure::in_file(file, format_args!("the name must end in .{}", allowed.join(" or ."))))
}

/// Refuses an output that has no folder to go to.
pub fn expect_folder(file: &Path) -> Outcome {
    match file.parent().is_none_or(|folder| folder.as_os_str().is_empty() || folder.is_dir()) {
        true => Ok(()),
        false => Err(Failure::in_file(file, "cannot write: no such folder")),
    }
}

/// Refuses an output that would replace the input with something of another kind.
pub fn expect_other(input: &Path, output: &Path) -> Outcome {
    match input
        .canonicalize()
        .is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output))
    {
        true => Err(Failure::in_file(output, "this is the input; choose another name")),
        false => Ok(()),
    }
}

/// Refuses to write over an input that holds more than Fairway can write back.
pub fn expect_kept(input: &Path, output: &Path) -> Outcome {
    let is_own = |opened: formats::Opened| opened.is_native && opened.warnings.is_empty();
    expect_other(input, output).or_else(|refusal| {
        if formats::open(input).is_ok_and(is_own) { Ok(()) } else { Err(refusal) }
    })
}
