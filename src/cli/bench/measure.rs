//! Times one scene by both methods, and compares what they drew.

use glam::{DVec2, UVec2};
use serde::Serialize;

use super::scenes::{Case, Suite};
use super::verify;
use crate::Progress;
use crate::cli::{output, progress};
use crate::draw::{Lens, Method, RenderError, Scene, View};
use crate::render::{Profile, Renderer, Samples};

#[derive(Clone, Copy)]
pub struct Runs {
    pub fast: u32,
    pub paper: u32,
    /// Whether the fast method's pixels are then checked.
    pub verify: bool,
}

/// Times are medians, and a spread is the range of the runs over their median. The paper's figures
/// are missing where its method was not run.
#[derive(Serialize)]
pub struct Measurement {
    pub suite: Suite,
    pub label: String,
    pub curve: String,
    pub point: Option<usize>,
    pub width: u32,
    pub height: u32,
    pub steps: u32,
    pub published_s: Option<f64>,
    pub paper_s: Option<f64>,
    pub paper_spread: Option<f64>,
    pub fast_s: f64,
    pub fast_spread: Option<f64>,
    /// The part of `fast_s` that the host spends preparing.
    pub host_s: f64,
    /// How much longer the fast method's first frame took, in shaderc and in the driver.
    pub compile_s: f64,
    pub ratio: Option<f64>,
    pub agreement: Option<f64>,
    /// The share of the pixels that show a region.
    pub coverage: f64,
    /// By either method.
    pub longest_submission_s: f64,
    /// The part of `fast_s` that the passes take, by the device's timestamps if it has them.
    pub device_s: Option<f64>,
    /// The time to shade the same pixels when the hits are already known.
    pub floor_s: f64,
    /// The pixels that were put to the exact verdict, and those of them that failed.
    pub checked_pixels: Option<usize>,
    pub wrong_pixels: Option<usize>,
    /// Each method's median frame, the fast one first.
    #[serde(skip)]
    pub frames: Vec<(String, Profile)>,
}

struct MethodTiming {
    median: Profile,
    spread: Option<f64>,
    first_s: f64,
    longest_submission_s: f64,
    /// Of each region.
    samples: Vec<Samples>,
}

pub fn cell(
    renderer: &mut Renderer,
    case: &Case,
    runs: Runs,
    label: &str,
) -> Result<Measurement, RenderError> {
    let fast = time(renderer, &case.scene, runs.fast, label)?;
    let paper = Scene { method: Method::Paper { steps: case.steps }, ..case.scene.clone() };
    let is_run = runs.paper > 0 && paper.validate().is_ok();
    let paper = match is_run.then(|| time(renderer, &paper, runs.paper, label)).transpose() {
        Err(RenderError::Refused(cause)) => {
            output::note(format_args!(
                "fairway: warning: {label}: no time for the paper's method: {cause}"
            ));
            None
        }
        outcome => outcome?,
    };
    let tally = runs.verify.then(|| verify::scene(renderer, &case.scene)).transpose()?;
    let (fast_s, paper_s) = (fast.median.wall_s, paper.as_ref().map(|paper| paper.median.wall_s));
    let timings =
        || [("fast", &fast)].into_iter().chain(paper.iter().map(|paper| ("paper", paper)));
    let shown = fast.samples.iter().flat_map(Samples::shown).flatten().count();
    let pixels = fast.samples.len().max(1) * case.scene.size.element_product() as usize;
    Ok(Measurement {
        suite: case.suite,
        label: case.label(),
        curve: case.curve.clone(),
        point: case.point,
        width: case.scene.size.x,
        height: case.scene.size.y,
        steps: case.steps,
        published_s: case.published_s,
        paper_s,
        paper_spread: paper.as_ref().and_then(|paper| paper.spread),
        fast_s,
        fast_spread: fast.spread,
        host_s: fast.median.host_s(),
        compile_s: (fast.first_s - fast_s).max(0.0),
        ratio: paper_s.map(|paper_s| paper_s / fast_s),
        agreement: paper
            .as_ref()
            .map(|paper| agreement(case, &paper.samples, &fast.samples))
            .transpose()?,
        coverage: shown as f64 / pixels as f64,
        longest_submission_s: timings()
            .map(|(_, timing)| timing.longest_submission_s)
            .fold(0.0, f64::max),
        device_s: fast.median.device_s(),
        floor_s: floor_s(renderer, &case.scene, runs.fast)?,
        checked_pixels: tally.map(|tally| tally.checked),
        wrong_pixels: tally.map(|tally| tally.wrong),
        frames: timings()
            .map(|(method, timing)| (format!("{}, {method}", case.label()), timing.median.clone()))
            .collect(),
    })
}

/// Each run starts from the curve alone: only pipelines and buffers are kept.
fn time(
    renderer: &mut Renderer,
    scene: &Scene,
    runs: u32,
    label: &str,
) -> Result<MethodTiming, RenderError> {
    // A driver may finish compiling at the first draw. A small frame does that for the slow method.
    let small = Scene { size: scene.size.min(UVec2::splat(64)), ..scene.clone() };
    renderer.forget();
    let mut layer = renderer
        .layer(if scene.method == Method::Fast { scene } else { &small }, &Progress::new())?;
    let first_s = layer.profile.wall_s + layer.profile.compile_s;
    if scene.method != Method::Fast {
        // A second one shows the device's true pace, so the first timed frame is not divided more finely.
        let larger = Scene { size: scene.size.min(UVec2::splat(256)), ..scene.clone() };
        renderer.layer(&larger, &Progress::new())?;
    }
    let progress = progress::shown(label);
    let mut profiles = Vec::new();
    for run in 0..runs {
        drop(layer);
        renderer.forget();
        let [from, to] = [run, run + 1].map(|run| f64::from(run) / f64::from(runs));
        layer = renderer.layer(scene, &progress.part(from, to))?;
        profiles.push(layer.profile.clone());
    }
    profiles.sort_by(|a, b| a.wall_s.total_cmp(&b.wall_s));
    let (median, range) = (
        profiles[profiles.len() / 2].clone(),
        profiles[profiles.len() - 1].wall_s - profiles[0].wall_s,
    );
    // Of several regions, the layer has the samples of only the last.
    let at_hand = Some(&layer).filter(|_| scene.regions.len() == 1);
    let samples =
        scene.parts().map(|part| renderer.samples_after(&part, at_hand, &Progress::new()));
    Ok(MethodTiming {
        spread: (runs > 1).then_some(range / median.wall_s),
        median,
        first_s,
        longest_submission_s: profiles
            .iter()
            .map(|profile| profile.longest_submission_s)
            .fold(0.0, f64::max),
        samples: samples.collect::<Result<_, _>>()?,
    })
}

/// The median time to shade the scene when its hits are known.
fn floor_s(renderer: &mut Renderer, scene: &Scene, runs: u32) -> Result<f64, RenderError> {
    let hits = renderer.hits(scene)?;
    let run = |_| Ok(renderer.floor(scene, &hits)?.profile.wall_s);
    let mut seconds = (0..=runs).map(run).collect::<Result<Vec<f64>, RenderError>>()?;
    // The first is a warm-up.
    let timed = &mut seconds[1..];
    timed.sort_by(f64::total_cmp);
    Ok(timed[timed.len() / 2])
}

/// The share of the paper method's hits where the fast method has the same crossing, within one
/// marching step, or an earlier one.
fn agreement(case: &Case, paper: &[Samples], fast: &[Samples]) -> Result<f64, RenderError> {
    let Scene { camera, size, regions, .. } = &case.scene;
    let lens = Lens::new(camera, *size)?;
    let (mut hits, mut agreed) = (0u32, 0u32);
    for ((paper, fast), region) in paper.iter().zip(fast).zip(regions) {
        for ((paper, fast), index) in paper.shown().zip(fast.shown()).zip(0u32..) {
            let Some(paper) = paper else { continue };
            let (origin, direction) =
                lens.ray(DVec2::new((index % size.x).into(), (index / size.x).into()) + 0.5);
            let step = match region.view {
                View::Solid(bounds) => bounds
                    .clip(origin, direction)
                    .map_or(0.0, |(near, far)| (far - near) / f64::from(case.steps)),
                View::Slice => 0.0,
            };
            hits += 1;
            agreed += u32::from(fast.is_some_and(|fast| {
                fast.inside == paper.inside
                    && (fast.position - paper.position).dot(lens.forward) <= step
            }));
        }
    }
    Ok(if hits == 0 { 1.0 } else { f64::from(agreed) / f64::from(hits) })
}
