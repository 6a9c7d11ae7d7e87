//! Times one scene by both methods, and compares what they drew.

use glam::{DVec2, UVec2};
use serde::Serialize;

use super::scenes::{Case, STEPS};
use crate::cli::output::{self, Progress};
use crate::render::{Lens, Method, Profile, RenderError, Renderer, Samples, Scene, View};

#[derive(Serialize)]
pub struct Cell {
    pub curve: String,
    pub point: usize,
    pub published_s: Option<f64>,
    pub paper_s: f64,
    pub fast_s: f64,
    pub ratio: f64,
    pub agreement: f64,
}

pub fn all(renderer: &mut Renderer, cases: &[Case], runs: u32) -> Result<Vec<Cell>, RenderError> {
    let measure = |(case, number): (&Case, usize)| {
        let label = format!("[{number}/{}] {} p{}", cases.len(), case.curve, case.point);
        let paper_scene = Scene { method: Method::Paper { steps: STEPS }, ..case.scene.clone() };
        let (paper, paper_samples) = time(renderer, &paper_scene, runs, &label)?;
        let (fast, fast_samples) = time(renderer, &case.scene, runs, &label)?;
        let mean = |profiles: &[Profile]| {
            profiles.iter().map(|profile| profile.wall_s).sum::<f64>() / f64::from(runs)
        };
        let (paper_s, fast_s) = (mean(&paper), mean(&fast));
        output::note(format_args!("{label}: {:.0}x", paper_s / fast_s));
        let agreement = agreement(&case.scene, &paper_samples, &fast_samples)?;
        Ok(Cell {
            curve: case.curve.clone(),
            point: case.point,
            published_s: case.published_s,
            paper_s,
            fast_s,
            ratio: paper_s / fast_s,
            agreement,
        })
    };
    cases.iter().zip(1..).map(measure).collect()
}

/// Each run starts from the curve alone: only pipelines and buffers are kept.
fn time(
    renderer: &mut Renderer,
    scene: &Scene,
    runs: u32,
    label: &str,
) -> Result<(Vec<Profile>, Samples), RenderError> {
    // A driver may finish compiling at the first draw. A small frame does that for the slow method.
    let small = Scene { size: scene.size.min(UVec2::splat(64)), ..scene.clone() };
    let mut layer =
        renderer.layer(if scene.method == Method::Fast { scene } else { &small }, &mut |_| true)?;
    let mut progress = Progress::new(label);
    let mut profiles = Vec::new();
    for run in 0..runs {
        drop(layer);
        renderer.forget();
        layer = renderer
            .layer(scene, &mut |share| progress.set((f64::from(run) + share) / f64::from(runs)))?;
        profiles.push(layer.profile.clone());
    }
    Ok((profiles, renderer.samples_after(scene, Some(&layer), &mut |_| true)?))
}

/// The share of the paper method's hits where the fast method has the same crossing, within one
/// marching step, or an earlier one.
fn agreement(scene: &Scene, paper: &Samples, fast: &Samples) -> Result<f64, RenderError> {
    let View::Solid(bounds) = scene.regions[0].view else { return Ok(f64::NAN) };
    let lens = Lens::new(&scene.camera, scene.size)?;
    let (mut hits, mut agreed) = (0u32, 0u32);
    for ((paper, fast), index) in paper.crossings().iter().zip(fast.crossings()).zip(0u32..) {
        let Some(paper) = paper else { continue };
        let (origin, direction) = lens
            .ray(DVec2::new((index % scene.size.x).into(), (index / scene.size.x).into()) + 0.5);
        let step = bounds
            .clip(origin, direction)
            .map_or(0.0, |(near, far)| (far - near) / f64::from(STEPS));
        hits += 1;
        agreed += u32::from(fast.is_some_and(|fast| {
            fast.inside == paper.inside
                && (fast.position - paper.position).dot(lens.forward) <= step
        }));
    }
    Ok(if hits == 0 { 1.0 } else { f64::from(agreed) / f64::from(hits) })
}
