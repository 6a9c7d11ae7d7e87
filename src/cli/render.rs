//! `fairway render`.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use glam::{DVec3, UVec2};

use super::arguments::{self, BoundsFlags, DeviceFlags};
use super::failure::{Failure, Outcome};
use super::output::{self, Progress};
use crate::formats::write_atomically;
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, Motion, RegionKind};
use crate::render::canvas::Canvas;
use crate::render::overlay::Figure;
use crate::render::{Camera, Colour, Method, Projection, Region, Renderer, Scene, View};

/// Draw the regions of a segment's control points to a PNG. Needs no display.
#[derive(Parser)]
#[command(after_help = "Examples:
  fairway render hood.json -o hood.png
  fairway render example:fig2 --view solid --point 2 --eye -1,2,3 --box 1 -o p2.png
  fairway render example:fig2 --point 0 --region sufficient -o xi.png --raw xi.npy")]
pub struct Arguments {
    /// A curve file, or example:NAME
    file: PathBuf,
    /// The picture to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Also write each pixel's position and class as a NumPy array (one point only)
    #[arg(long, value_name = "OUT.npy")]
    raw: Option<PathBuf>,
    /// The segment, counted from 0 through the file
    #[arg(long, value_name = "S", default_value_t = 0, allow_hyphen_values = true)]
    segment: usize,
    /// Whose region [default: all for a slice, the last point for a solid]
    #[arg(long, value_name = "K|all", value_parser = points, allow_hyphen_values = true)]
    point: Option<Points>,
    /// The cut on the plane of constant depth through the point, or the 3D region
    #[arg(long, value_enum, default_value = "slice")]
    view: ViewName,
    /// exact, sufficient, signed or xi:J [default: signed for a planar curve sliced face on, else exact]
    #[arg(long, value_name = "KIND")]
    region: Option<RegionKind>,
    /// Fairway's method, or the paper's
    #[arg(long, value_enum, default_value = "fast")]
    method: MethodName,
    /// The paper method's ray-marching steps
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..=i64::from(crate::render::MAX_STEPS)))]
    steps: u32,
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x960", value_parser = arguments::size, allow_hyphen_values = true)]
    size: UVec2,
    #[command(flatten)]
    camera: CameraFlags,
    #[command(flatten)]
    bounds: BoundsFlags,
    /// Leave the zebra stripes off a solid
    #[arg(long)]
    no_stripes: bool,
    /// Draw the regions alone, without the curve, the axes and the plot
    #[arg(long)]
    no_overlay: bool,
    /// Samples along each side of a pixel [default: 2 for the fast method, 1 for the paper's]
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2))]
    supersample: Option<u8>,
    #[command(flatten)]
    device: DeviceFlags,
}

#[derive(Args)]
struct CameraFlags {
    /// Where the camera stands [default: framing the curve]
    #[arg(long, value_name = "X,Y,Z", value_parser = arguments::vector, allow_hyphen_values = true)]
    eye: Option<DVec3>,
    /// What it looks at
    #[arg(long, value_name = "X,Y,Z", value_parser = arguments::vector, allow_hyphen_values = true)]
    target: Option<DVec3>,
    /// Which way is up [default: +y]
    #[arg(long, value_name = "X,Y,Z", value_parser = arguments::vector, allow_hyphen_values = true)]
    up: Option<DVec3>,
    /// The vertical field of view [default: 40]
    #[arg(long, value_name = "DEG", value_parser = arguments::positive, allow_hyphen_values = true)]
    fov: Option<f64>,
    /// An orthographic camera, H units high [default for a planar curve with no --eye]
    #[arg(long, value_name = "H", value_parser = arguments::positive, allow_hyphen_values = true, conflicts_with = "fov")]
    ortho: Option<f64>,
}

#[derive(Clone, Copy)]
enum Points {
    All,
    One(usize),
}

fn points(text: &str) -> Result<Points, &'static str> {
    if text == "all" {
        Ok(Points::All)
    } else {
        text.parse().map(Points::One).or(Err("expected a point's index, from 0, or all"))
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ViewName {
    Slice,
    Solid,
    /// The slice within its translucent solid
    Both,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodName {
    Fast,
    Paper,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let file = &arguments.file;
    let document = output::open(file)?;
    let curve = arguments::segment(file, &document, arguments.segment)?;
    let points = arguments.points(curve)?;
    let scene = arguments.scene(curve, &points)?;
    let refused = Failure::drawing(file, format!("segment {}", arguments.segment));
    scene.validate().map_err(&refused)?;
    arguments::expect_extension(&arguments.output, &["png"])?;
    if let Some(raw) = &arguments.raw {
        arguments::expect_extension(raw, &["npy"])?;
        if scene.regions.len() > 1 {
            return Err(Failure::in_file(
                file,
                "--raw holds one region: give --point K, and --view slice or solid",
            ));
        }
    }
    let canvas = match arguments.no_overlay {
        true => Canvas::new(scene.size, 1.0),
        false => {
            Figure { document: &document, curve, points: &points }.draw(&scene).map_err(&refused)?
        }
    };

    let mut renderer = Renderer::new(&arguments.device.options()?)?;
    let mut progress = Progress::new("rendering");
    let layer = renderer.layer(&scene, &mut |share| progress.set(share)).map_err(&refused)?;
    if let Some(raw) = &arguments.raw {
        let samples =
            renderer.samples_after(&scene, Some(&layer), &mut |share| progress.set(share));
        write_atomically(raw, &samples.map_err(&refused)?.npy())?;
    }
    let picture = renderer.compose(&layer, &canvas).map_err(&refused)?;
    Ok(write_atomically(&arguments.output, &picture.png())?)
}

/// What `fairway` does with no arguments and no display.
pub fn first_picture() -> Outcome {
    run(&Arguments::try_parse_from(["render", "example:fig2", "-o", "fairway.png"])?)?;
    output::print(
        "There is no display, so the built-in example fig2 was rendered to fairway.png.\n\
         For a curve of your own: fairway render FILE -o OUT.png. `fairway --help` has more.",
    )
}

impl Arguments {
    fn points(&self, curve: &Bezier) -> Outcome<Vec<usize>> {
        match (self.point, self.view) {
            (Some(Points::One(point)), _) => Ok(vec![point]),
            (_, ViewName::Slice) => Ok((0..=curve.degree()).collect()),
            (None, _) => Ok(vec![curve.degree()]),
            (Some(Points::All), _) => Err(Failure::in_file(
                &self.file,
                "--point all is for slices; a solid is of one point",
            )),
        }
    }

    fn scene(&self, curve: &Bezier, points: &[usize]) -> Outcome<Scene> {
        let solid = (self.view != ViewName::Slice).then(|| self.bounds.or_around(curve.aabb()));
        let solid_of =
            solid.and(points.first()).and_then(|point| curve.points().get(*point)).copied();
        let camera = self.camera.resolve(
            Camera::for_curve(curve, solid_of),
            curve,
            solid.map(|b| b.aabb().corners()),
            self.size,
        );
        let is_face_on = |normal: DVec3| {
            camera.axes().is_some_and(|[.., forward]| forward.cross(normal).length() < 1e-6)
        };
        let is_signed =
            solid.is_none() && curve.plane_normal(DEFAULT_TOLERANCE).is_some_and(is_face_on);
        let kind =
            self.region.unwrap_or(if is_signed { RegionKind::Signed } else { RegionKind::Exact });
        let mut regions = Vec::new();
        for &point in points {
            let missing = || arguments::no_such_point(&self.file, self.segment, curve, point);
            let motion = Motion::of_point(curve, point).ok_or_else(missing)?;
            if self.view != ViewName::Solid {
                regions.push(
                    Region::new(motion.clone(), kind, View::Slice).tinted(Colour::of_point(point)),
                );
            }
            let region = solid.map(|bounds| Region::new(motion, kind, View::Solid(bounds)));
            regions.extend(region.map(|region| {
                if self.view == ViewName::Both { region.translucent() } else { region }
            }));
        }
        let is_fast = self.method == MethodName::Fast;
        Ok(Scene {
            method: if is_fast { Method::Fast } else { Method::Paper { steps: self.steps } },
            stripes: !self.no_stripes,
            sampling: self.supersample.unwrap_or(if is_fast { 2 } else { 1 }).into(),
            ..Scene::new(camera, self.size, regions)
        })
    }
}

impl CameraFlags {
    /// The flags' camera, with `usual` for what they leave open.
    fn resolve(
        &self,
        usual: Camera,
        curve: &Bezier,
        corners: Option<[DVec3; 8]>,
        size: UVec2,
    ) -> Camera {
        let given =
            self.ortho.map(Projection::Orthographic).or(self.fov.map(Projection::Perspective));
        let usual = Camera {
            up: self.up.unwrap_or(usual.up),
            projection: given.unwrap_or(usual.projection),
            ..usual
        };
        let framed = match corners {
            Some(corners) => usual.framing(&[&corners, curve.points()].concat(), size, 0.96),
            None => usual.framing(curve.points(), size, 0.56),
        };
        let target = self.target.unwrap_or(if self.eye.is_some() {
            curve.aabb().centre()
        } else {
            framed.target
        });
        let camera = match self.eye {
            Some(eye) => Camera::looking(eye, target),
            None => Camera { eye: target + framed.eye - framed.target, target, ..framed },
        };
        Camera {
            up: self.up.unwrap_or(camera.up),
            projection: given.unwrap_or(camera.projection),
            ..camera
        }
    }
}
