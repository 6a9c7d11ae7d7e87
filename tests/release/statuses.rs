//! Each exit status, with a case of each kind that the manual gives.

use std::io::Write;
use std::process::Command;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::folder::Folder;

/// A failure says why on standard error, and bad input does so in one line.
fn expect(status: i32, command: &mut Command) {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{command:?}: {output:?}");
    let lines = String::from_utf8_lossy(&output.stderr).lines().count();
    assert!(status == 0 || lines > 0, "{command:?}: {output:?}");
    assert!(status != 2 || lines == 1, "{command:?}: {output:?}");
}

fn expect_each(status: i32, cases: &[&str]) {
    let folder = Folder::new();
    cases.iter().for_each(|arguments| expect(status, &mut folder.command(arguments)));
}

#[test]
fn done_is_0() {
    expect_each(
        0,
        &[
            "--help",
            "-h",
            "help",
            "help check",
            "class-a help typical",
            "--version",
            "-V",
            "check example:fig2 --require-fair",
            "check example:fig2e",
            "fair example:fig2e -o a.json --picture a.png",
            "mesh example:fig2 --point 2 --resolution 6 -o a.stl",
            "mesh example:fig2 --tube 0.01 --resolution 6 -o a.obj",
            "mesh example:fig2 --tube 0.01 --resolution 6 -o a.ply",
            "analyze example:fig2 --csv a.csv -o a.svg",
            "analyze example:fig2 -o a.png",
            "class-a typical --a0 0,0 --a1 1,0 --a2 4,2 --degree 5 -o a.json",
            "class-a matrix --matrix 0,-1,1,0",
            "class-a drawable --degree 3 --size 8x6 -o a.png",
            "lift stroke.csv --depth 0,10 -o a.json",
            "lift stroke.csv --depth 0,10 -o a.csv",
            "examples",
            "completions bash",
            "check example:spline example:arc --require-fair --require-g2",
            "check kink.json --require-g2 --corner 0.5",
            "check example:fig2e --suggest --link handles --picture a.png",
            "check joints.json --join=1 --picture a.svg",
            "smooth jump.json -o a.json --within 1 --picture a.png",
            "smooth example:cubic -o a.svg --keep structure --bare --round 0.001 --picture b.svg",
            "fit stroke.csv -o a.json --within 0.5 --degree 5 --picture a.png",
            "fit elbow.csv -o a.dxf --closed --round 1 --picture a.svg",
            "fit foil.dat -o a.json --within 0.05",
            "fair stretched.dxf -o a.dxf --bare --picture a.svg",
            "outline example:fig2 --point 2 -o a.svg",
            "outline example:fig2 --point 2 -o a.dxf",
            // The region is empty within this box.
            "outline example:fig2 --point 1 --box 5,5,5,6,6,6",
            "lift stroke.csv --depth 0,10 -o a.json --round 1",
            "convert font.ttf a.glif --glyph a --round 1",
            "convert font.otf a.json --glyph U+0061",
        ],
    );
}

#[test]
fn converting_to_and_from_each_extension_is_0() {
    let folder = Folder::new();
    for extension in ["json", "csv", "tsv", "txt", "svg", "dxf", "step", "stp", "obj", "DXF"] {
        expect(0, &mut folder.command(&format!("convert example:cubic a.{extension}")));
        expect(0, &mut folder.command(&format!("convert a.{extension} b.json")));
    }
}

#[test]
fn converting_to_and_from_iges_glyphs_and_packed_files_is_0() {
    let folder = Folder::new();
    for extension in ["igs", "iges", "glif", "p21", "svgz"] {
        expect(0, &mut folder.command(&format!("convert example:cubic a.{extension}")));
        expect(0, &mut folder.command(&format!("convert a.{extension} b.json")));
    }
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(&std::fs::read(folder.path("a.p21")).unwrap()).unwrap();
    std::fs::write(folder.path("a.stpz"), packed.finish().unwrap()).unwrap();
    expect(0, &mut folder.command("convert a.stpz b.json"));
}

#[test]
fn replacing_an_input_that_loses_nothing_is_0() {
    let folder = Folder::new();
    for file in ["a.svg", "a.dxf", "a.glif", "a.json"] {
        expect(0, &mut folder.command(&format!("convert jump.json {file}")));
        expect(0, &mut folder.command(&format!("smooth {file} -o {file} --within 1")));
    }
}

#[test]
fn an_unmet_requirement_is_1() {
    expect_each(
        1,
        &[
            "check example:fig2e --require-fair",
            "fair arch.csv -o a.json",
            "mesh example:fig2 --point 1 --box 5,5,5,6,6,6 --resolution 6 -o a.stl",
            "class-a typical --a0 -1,0 --a1 0,1 --a2 1,0 --degree 4",
            "class-a matrix --matrix 0,-1,1,0 -o a.json",
            "check jump.json --require-g2",
            "check example:fig2 example:fig2e --require-fair",
            "smooth wave.json -o a.json --keep structure",
            "fair stretched.dxf -o a.dxf",
        ],
    );
}

#[test]
fn bad_input_or_usage_is_2() {
    expect_each(
        2,
        &[
            "no-such-command",
            "check",
            "check example:fig2 --no-such-flag",
            "check example:fig2 --tolerance -1",
            "check example:no-such-example",
            "check missing.json",
            "check damaged.json",
            "fair example:fig2 --segment 1 -o a.json",
            "mesh example:fig2 --point 4 -o a.stl",
            "mesh line.csv --point 0 -o a.stl",
            "analyze example:fig2 --path 1",
            "class-a typical --a0 0,0 --a1 1,0 --a2 4,2 --degree 101",
            "lift missing.csv --depth 0,10 -o a.json",
            "convert example:fig2 a.unknown",
            "convert example:fig2 a.svg",
            "convert example:fig2 missing/a.json",
            "convert arch.csv arch.csv",
            "convert joints.json joints.json --bare",
            "convert font.ttf a.json",
            "convert example:cubic a.json --round 0",
            "check example:fig2 example:fig2e --picture a.png",
            "smooth damaged.json -o a.json",
            "smooth jump.json -o a.json --degree 1",
            "smooth jump.json -o a.svg --picture a.svg",
            "fit missing.csv -o a.json",
            "fit line.csv -o a.json",
            "fit stroke.csv -o a.json --within 1e-12",
            "outline example:fig2 --point 4",
            "outline example:fig2 --point 2 -o a.unknown",
        ],
    );
}

/// It outranks an unmet requirement, and the other files are still checked.
#[test]
fn one_unreadable_file_among_several_is_2() {
    let output = Folder::new().run("check missing.json example:fig2e --require-fair");
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("example:fig2e"), "{output:?}");
}

#[cfg(not(feature = "gpu"))]
#[test]
fn a_command_that_the_build_lacks_is_3() {
    expect_each(3, &["view", "render example:fig2 -o a.png", "bench", "shader", "devices"]);
}

#[cfg(feature = "gpu")]
mod gpu {
    use super::{Folder, expect, expect_each};

    const BENCH: &str = "bench --curve cubic --point all --suite slices --scale 0.06 --runs 1";

    #[test]
    fn done_is_0() {
        expect_each(
            0,
            &[
                // With no display, this draws a first picture.
                "",
                "render example:fig2 --point 2 --size 8x6 -o a.png --raw a.npy",
                "shader",
                "devices",
                "render example:fig2 --point 2 --size 80x60 -o a.svg",
                "shader -o a.frag",
                "shader -o a.glsl",
                "shader -o a.spv",
                "shader --mode gather -o a.comp",
            ],
        );
    }

    #[test]
    fn a_device_that_draws_rightly_is_0() {
        let outputs = "-o a.json -o a.csv -o a.md -o a.svg -o a.png --report b.md";
        let first = format!("{BENCH} --curve cubic --point 2 --verify {outputs}");
        expect_each(0, &[&first, &format!("{BENCH} --compare a.json -o a.json")]);
    }

    #[test]
    fn a_scene_that_is_drawn_wrongly_or_not_at_all_is_1() {
        let shifted =
            Folder::with_templates(|text| text.replace("gl_FragCoord", "(gl_FragCoord + 3.0)"));
        let broken = Folder::with_templates(|_| "not a shader".into());
        for (folder, flags) in [(shifted, "--verify"), (broken, "--report a.md")] {
            expect(
                1,
                &mut folder.command(&format!("{BENCH} --paper-runs 0 --glsl-dir glsl {flags}")),
            );
        }
    }

    #[test]
    fn bad_input_or_usage_is_2() {
        expect_each(
            2,
            &[
                "view damaged.json",
                "render example:fig2 --point 4 -o a.png",
                "render line.csv -o a.png",
                "bench --compare damaged.json",
                "shader --degree 21",
                "render example:fig2 --view solid -o a.svg",
                "bench --view solid",
            ],
        );
    }

    #[test]
    fn no_display_is_3() {
        expect_each(3, &["view", "view example:fig2", "example:fig2", "bench --viewer"]);
    }

    #[test]
    fn no_usable_device_is_3() {
        expect_each(3, &["render example:fig2 -o a.png --device no-such-device"]);
        let folder = Folder::new();
        for arguments in ["render example:fig2 -o a.png", "bench", "shader --stats", "devices"] {
            let no_driver = [("VK_ICD_FILENAMES", "none.json"), ("VK_DRIVER_FILES", "none.json")];
            expect(3, folder.command(arguments).envs(no_driver));
        }
    }
}
