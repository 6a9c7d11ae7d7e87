//! Each command, flag and value is still accepted.
//!
//! In a fixture, a paragraph opens with a command. Each further line has the spellings of one flag,
//! and after a colon the values that it takes: all of a closed set, or else one of each form. A
//! positional argument has no spelling. On a line with no colon, each word is a whole argument.

use crate::folder::{Folder, paragraphs};

/// Arguments are parsed in order, so the help shows only if all before it are accepted. An unknown
/// command passes for a file to view, which the usage line gives away.
fn accepts(folder: &Folder, command: &str, arguments: &str) -> bool {
    let output = folder.run(&format!("{} {arguments} --help", &command["fairway".len()..]));
    output.status.success()
        && String::from_utf8_lossy(&output.stdout).contains(&format!("Usage: {command} "))
}

fn uses(line: &str) -> Vec<String> {
    let Some((spellings, values)) = line.split_once(": ") else {
        return line.split_whitespace().map(String::from).collect();
    };
    let with = |value: &str| -> Vec<String> {
        // Only a flag that takes a value accepts the joined form.
        let forms = |flag| [format!("{flag} {value}"), format!("{flag}={value}")];
        match spellings {
            "" => vec![value.into()],
            _ => spellings.split_whitespace().flat_map(forms).collect(),
        }
    };
    values.split_whitespace().flat_map(with).collect()
}

fn expect_accepted(fixture: &str) {
    let (folder, mut refused) = (Folder::new(), Vec::new());
    for lines in paragraphs(fixture) {
        let command = lines[0];
        for arguments in lines[1..].iter().flat_map(|line| uses(line)).chain(["-h".into()]) {
            if !accepts(&folder, command, &arguments) {
                refused.push(format!("{command} {arguments}"));
            }
        }
    }
    assert!(refused.is_empty(), "no longer accepted:\n{}", refused.join("\n"));
}

#[test]
fn the_commands_without_vulkan_accept_their_flags() {
    expect_accepted(include_str!("flags.txt"));
}

#[cfg(feature = "gpu")]
#[test]
fn the_commands_with_vulkan_accept_their_flags() {
    expect_accepted(include_str!("flags-gpu.txt"));
}

#[test]
fn asking_for_help_does_not_hide_a_refusal() {
    let folder = Folder::new();
    assert!(!accepts(&folder, "fairway no-such-command", ""));
    for arguments in ["--no-such-flag", "--keep nothing", "--split=1", "--segment", "a.json b.json"]
    {
        assert!(!accepts(&folder, "fairway fair", arguments), "{arguments}");
    }
}
