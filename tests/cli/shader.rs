use crate::{Folder, Run};

#[test]
fn a_shader_is_printed_or_written_for_its_degree() {
    let folder = Folder::new();
    let glsl = folder.ok("shader --degree 4 --rational --mode slice").out;
    assert!(
        glsl.starts_with("#version 450") && glsl.contains("#define DEGREE 4\n#define RATIONAL 1")
    );
    folder.ok("shader --method paper -o a.spv");
    assert!(
        std::fs::read(folder.path("a.spv")).unwrap().starts_with(&0x0723_0203u32.to_le_bytes())
    );
    folder.refuses("shader --degree 21", &["up to degree 20"]);
}

#[test]
fn the_fast_shaders_of_table_1_neither_spill_nor_use_scratch_on_navi21() {
    let mut script =
        std::process::Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tools/shader-stats"));
    let run = Run::of(script.env("DEGREES", "3 4 5").env("FAIRWAY", env!("CARGO_BIN_EXE_fairway")));
    // A heading, 14 shaders for culling, edges, zooms and patches, and for each degree 16 shaders, with weights and without.
    assert!(run.status == 0 && run.out.lines().count() == 1 + 14 + 3 * 2 * 16, "{run:?}");
}

#[test]
fn a_second_start_reuses_the_cache_and_a_damaged_one_is_rebuilt() {
    let folder = Folder::new();
    let render = || {
        let mut command = folder.command("render example:fig2 --size 64x48 -o a.png");
        assert_eq!(Run::of(command.env("XDG_CACHE_HOME", folder.path("cache"))).status, 0);
        let files = std::fs::read_dir(folder.path("cache/fairway")).unwrap().map(Result::unwrap);
        let mut files: Vec<_> =
            files.map(|file| (file.path(), file.metadata().unwrap().modified().unwrap())).collect();
        files.sort();
        (files, folder.picture("a.png"))
    };
    let (files, picture) = render();
    assert!(
        ["spv", "pipelines"].iter().all(|kind| files.iter().any(|file| file
            .0
            .extension()
            .unwrap()
            == *kind))
    );
    let shaders = |files: &[(std::path::PathBuf, _)]| {
        files
            .iter()
            .filter(|file| file.0.extension().unwrap() == "spv")
            .cloned()
            .collect::<Vec<_>>()
    };
    assert_eq!(shaders(&render().0), shaders(&files));

    let contents: Vec<Vec<u8>> = files.iter().map(|file| std::fs::read(&file.0).unwrap()).collect();
    for ((path, _), content) in files.iter().zip(&contents) {
        std::fs::write(path, &content[..content.len() - 4]).unwrap();
    }
    assert!(render().1 == picture);
    assert!(
        files
            .iter()
            .zip(contents)
            .all(|(file, content)| std::fs::read(&file.0).unwrap().len() == content.len())
    );
}
