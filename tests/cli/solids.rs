//! `fair` and `mesh`.

use std::collections::HashMap;

use fairway::geometry::random::Sampler;
use fairway::geometry::{Motion, RegionKind};
use glam::{DVec3, Vec3};

use crate::Folder;

/// A binary STL's triangles, which must make a closed, consistently wound surface.
fn watertight(folder: &Folder, name: &str) -> Vec<[DVec3; 3]> {
    let bytes = std::fs::read(folder.path(name)).unwrap();
    let triangles: Vec<[Vec3; 3]> = bytes[84..]
        .chunks(50)
        .map(|record| bytemuck::pod_read_unaligned(&record[12..48]))
        .collect();
    let mut edges: HashMap<[[u32; 3]; 2], u32> = HashMap::new();
    for [a, b, c] in
        triangles.iter().map(|triangle| triangle.map(|corner| corner.to_array().map(f32::to_bits)))
    {
        [[a, b], [b, c], [c, a]].into_iter().for_each(|edge| *edges.entry(edge).or_default() += 1);
    }
    assert!(edges.iter().all(|([a, b], count)| *count == 1 && edges.get(&[*b, *a]) == Some(&1)));
    triangles.iter().map(|triangle| triangle.map(Vec3::as_dvec3)).collect()
}

#[test]
fn a_regions_mesh_is_closed_on_the_boundary_and_of_the_right_volume() {
    let folder = Folder::new();
    let curve =
        fairway::formats::open("example:fig2").unwrap().document.paths.remove(0).segments.remove(0);
    for (point, bounds) in [(1, "--box 1"), (2, "--sphere 0,0,0,1"), (3, "--box 1")] {
        let volume = folder.json(&format!(
            "mesh example:fig2 --point {point} {bounds} --resolution 32 -o a.stl --json"
        ))["volume"]
            .as_f64()
            .unwrap();
        let (motion, mut sampler) = (Motion::of_point(&curve, point).unwrap(), Sampler::new(0));
        let contains = |p: DVec3| if point == 2 { p.length() } else { p.abs().max_element() } <= 1.0 && motion.contains(p, RegionKind::Exact);
        for [corner, ..] in watertight(&folder, "a.stl").into_iter().step_by(37) {
            assert!(
                [true, false].iter().all(|side| (0..3000)
                    .any(|_| contains(corner + 2e-4 * sampler.direction()) == *side)),
                "{corner}"
            );
        }
        let (centre, reach) =
            [(motion.origin(), 0.3), (motion.origin(), 0.6), (DVec3::ZERO, 1.0)][point - 1];
        let inside = (0..400_000)
            .filter(|_| {
                contains(centre + DVec3::from([(); 3].map(|()| sampler.between(-reach, reach))))
            })
            .count();
        assert!(
            (volume / (inside as f64 / 4e5 * (2.0 * reach).powi(3)) - 1.0).abs() < 0.06,
            "p{point}: {volume}"
        );
    }
    let run = folder.run("mesh example:fig2 --point 1 --box 5,5,5,6,6,6 -o none.ply");
    assert!(run.status == 1 && run.err.contains("empty") && !folder.path("none.ply").exists());
    folder.refuses(
        "mesh example:fig2 --point 1 --resolution 9999 -o a.obj",
        &["--resolution", "256"],
    );
}

#[test]
fn a_tube_holds_its_length_times_its_section() {
    let folder = Folder::new();
    for (name, radius) in [("fig2", 0.02), ("arrow", 1.0)] {
        let volume =
            folder.json(&format!("mesh example:{name} --tube {radius} -o a.stl --json"))["volume"]
                .as_f64()
                .unwrap();
        watertight(&folder, "a.stl");
        let length = folder.json(&format!("analyze example:{name} --json"))["paths"][0]["length"]
            .as_f64()
            .unwrap();
        assert!(
            (volume / (length * std::f64::consts::PI * radius * radius) - 1.0).abs() < 0.03,
            "{name}: {volume}"
        );
    }
}

#[test]
fn fair_writes_its_file_and_says_what_it_left() {
    let folder = Folder::new().with("arch.csv", "0,0\n1,3\n2,3\n3,0\n");
    assert!(
        folder.json("check example:fig2e --suggest --json")["segments"][0]["fix"]["distance"]
            .as_f64()
            .unwrap()
            > 0.0
    );
    assert_eq!(
        folder.json("fair example:fig2e -o a.json --picture a.png --json")["segments"][0]["status"],
        "faired"
    );
    folder.ok("check a.json --tolerance 0 --require-fair");
    assert!(folder.picture("a.png").1.contains(&[0xd5, 0x5e, 0x00]));
    let run = folder.run("fair arch.csv -o a.json");
    assert!(run.status == 1 && run.out.contains("no fair curve of degree 3"), "{run:?}");
    assert_eq!(folder.json("fair arch.csv -o a.json --split --json")["split"], 1);
    folder.refuses("fair arch.csv -o arch.csv", &["this is the input"]);
}
