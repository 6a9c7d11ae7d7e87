//! `fairway shader`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Map, Value};

use super::arguments::{self};
use super::device_flags::DeviceFlags;
use super::failure::{Failure, Outcome};
use super::output;
use crate::draw::scene_options::MethodName;
use crate::draw::{Method, RenderError};
use crate::formats::extension;
use crate::geometry::RegionKind;
use crate::render::pipelines::statistics;
use crate::shader::culling::CullPass;
use crate::shader::{Output, Program, ShaderStage, Specialisation};

/// Print a generated fragment or compute shader, write its SPIR-V, or ask the driver what it costs.
#[derive(Args)]
#[command(after_help = "Examples:
  fairway shader --degree 3 --mode slice
  fairway shader --degree 5 --rational -o solid.spv
  fairway shader --degree 5 --rational --mode inside --stats")]
pub struct Arguments {
    /// The curve's degree
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(2..))]
    degree: u8,
    /// For a curve with weights
    #[arg(long)]
    rational: bool,
    /// Which pass
    #[arg(long, value_enum, default_value = "solid")]
    mode: Mode,
    /// exact, sufficient, signed or xi:J
    #[arg(long, value_name = "KIND", default_value = "exact")]
    region: RegionKind,
    /// Fairway's method, or the paper's
    #[arg(long, value_enum, default_value = "fast")]
    method: MethodName,
    /// For a motion that leaves λ zero at an end of the curve
    #[arg(long)]
    flat_end: bool,
    /// Write GLSL or SPIR-V, in place of printing
    #[arg(short, long, value_name = "OUT.frag|comp|glsl|spv")]
    output: Option<PathBuf>,
    /// Print the registers, spills and scratch memory, on a driver that tells
    #[arg(long)]
    stats: bool,
    /// Print the statistics as one JSON document
    #[arg(long, requires = "stats")]
    json: bool,
    #[command(flatten)]
    device: DeviceFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Mode {
    Slice,
    /// A solid, for rays that start outside it
    Solid,
    /// A solid, for rays that may start inside
    Inside,
    /// Blocks of a solid that need no search
    Patch,
    /// Tiles of a slice that need no search, at any degree
    Edge,
    /// A block of a slice in a deep zoom, at any degree
    ZoomSlice,
    /// Likewise of a solid
    ZoomSolid,
    /// With --cull device, the scouts of a solid's tiles
    Scout,
    /// Those of tiles whose rays may start inside
    ScoutInside,
    /// With --cull device, whether to divide a solid's cells again
    Plan,
    /// Likewise a slice's
    PlanSlice,
    /// Dividing a solid's cells
    Divide,
    /// Dividing a slice's cells into tiles
    DivideSlice,
    /// Projecting a solid's cells
    Bin,
    /// Listing a solid's tiles
    Gather,
    /// The commands that draw a share of the tiles
    Share,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (program, options) = (arguments.program()?, arguments.device.options()?);
    let (mut guard, kinds) = (arguments.device.guard(), ["frag", "comp", "glsl", "spv"]);
    let file = arguments::optional_output(&mut guard, arguments.output.as_deref(), &kinds)?;
    let (compiler, stage) = (options.compiler(), ShaderStage::main_of(program));
    let glsl = compiler.glsl(program, stage).map_err(RenderError::from)?;
    match file {
        Some(file) if extension(file.path()) == "spv" => {
            let words = compiler.spirv(program, stage).map_err(RenderError::from)?;
            file.write(bytemuck::cast_slice::<u32, u8>(&words))?;
        }
        Some(file) => file.write(glsl)?,
        None if arguments.stats => {}
        None => output::print(glsl.trim_end())?,
    }
    if !arguments.stats {
        return Ok(());
    }
    let (device, statistics) = statistics(&options, program)?;
    if arguments.json {
        let statistics: Map<String, Value> =
            statistics.into_iter().map(|(name, value)| (name, value.into())).collect();
        return output::json(&serde_json::json!({"device": device, "statistics": statistics}));
    }
    let rows: Vec<_> =
        statistics.into_iter().map(|(name, value)| [name, value.to_string()]).collect();
    output::print(format_args!("{device}: {}\n{}", program.name(), output::table(&rows)))
}

impl Arguments {
    fn program(&self) -> Outcome<Program> {
        let (degree, rational, is_fast) =
            (self.degree.into(), self.rational, self.method == MethodName::Fast);
        let method = if is_fast { Method::Fast } else { Method::Paper { steps: 1 } };
        method.check_degree(degree, rational)?;
        if self.region == RegionKind::Signed
            && !matches!(self.mode, Mode::Slice | Mode::Edge | Mode::ZoomSlice)
        {
            return Err(Failure::Input("a signed region has no solid; give --mode slice".into()));
        }
        let curves = Specialisation {
            degree,
            rational,
            uneven: false,
            flat_end: self.flat_end,
            spans: 1,
            condition: self.region.into(),
        };
        Ok(match (is_fast, self.mode) {
            (true, Mode::Slice) => Program::FastSlice(curves, Output::Colour),
            (true, mode @ (Mode::Solid | Mode::Inside)) => {
                let leave = mode == Mode::Inside;
                Program::FastSolid { curves, leave, scouted: false, output: Output::Colour }
            }
            (true, Mode::Patch) if !curves.has_patches() => {
                return Err(Failure::Input(
                    "only an exact region of a low degree, with no flat end, has patches".into(),
                ));
            }
            (true, Mode::Patch) => Program::Patch(curves, Output::Colour),
            (true, Mode::Edge) => Program::Edge(Output::Colour),
            (true, Mode::ZoomSlice) => Program::ZoomSlice(curves.condition, Output::Colour),
            (true, Mode::ZoomSolid) => Program::ZoomSolid(curves.condition, Output::Colour),
            (true, Mode::Scout) => Program::Scout { curves, leave: false },
            (true, Mode::ScoutInside) => Program::Scout { curves, leave: true },
            (true, Mode::Plan) => Program::Cull(CullPass::Plan { axes: 3 }),
            (true, Mode::PlanSlice) => Program::Cull(CullPass::Plan { axes: 2 }),
            (true, Mode::Divide) => Program::Cull(CullPass::Divide { axes: 3 }),
            (true, Mode::DivideSlice) => Program::Cull(CullPass::Divide { axes: 2 }),
            (true, Mode::Bin) => Program::Cull(CullPass::Bin),
            (true, Mode::Gather) => Program::Cull(CullPass::Gather),
            (true, Mode::Share) => Program::Cull(CullPass::Share),
            (false, mode) if !matches!(mode, Mode::Slice | Mode::Solid | Mode::Inside) => {
                return Err(Failure::Input(
                    "the paper's method has no compute passes, patches, edges or zoom".into(),
                ));
            }
            (false, Mode::Slice) => Program::PaperSlice(curves, Output::Colour),
            (false, _) if curves.condition.is_exact() => Program::PaperMarch(curves, Output::Raw),
            (false, _) => Program::PaperMarch(curves, Output::Colour),
        })
    }
}
