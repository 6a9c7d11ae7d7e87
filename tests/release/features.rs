//! Each Cargo feature, and the version of each crate whose types or traits are in the interface.

use std::process::Command;

use serde_json::Value;

fn package() -> Value {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps", "--offline"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    named("fairway", &metadata["packages"]).clone()
}

fn named<'a>(name: &str, list: &'a Value) -> &'a Value {
    let found = list.as_array().unwrap().iter().find(|item| item["name"] == name);
    found.unwrap_or_else(|| panic!("the manifest has no {name}"))
}

/// Whether `feature` exists, and is `other` or leads to it.
fn enables(features: &Value, feature: &str, other: &str) -> bool {
    features[feature].as_array().is_some_and(|list| {
        feature == other || list.iter().any(|next| enables(features, next.as_str().unwrap(), other))
    })
}

#[test]
fn each_feature_exists_and_enables_what_it_did() {
    let features = &package()["features"];
    for feature in ["cli", "gpu", "kurbo", "mint"] {
        assert!(features[feature].is_array(), "there is no feature {feature}");
    }
    for (feature, other) in [("default", "gpu"), ("gpu", "cli")] {
        assert!(enables(features, feature, other), "{feature} does not enable {other}");
    }
}

/// The checks in `library` use whichever version the manifest names, so they cannot see it change.
#[test]
fn the_crates_in_the_interface_stay_compatible() {
    let dependencies = &package()["dependencies"];
    let released =
        [("clap", "4"), ("glam", "0.34"), ("kurbo", "0.13"), ("mint", "0.5"), ("serde", "1")];
    for (name, version) in released {
        let required = named(name, dependencies)["req"].as_str().unwrap();
        let is_compatible = format!("{required}.").starts_with(&format!("^{version}."));
        assert!(is_compatible, "{name} was ^{version}, and is {required}");
    }
}
