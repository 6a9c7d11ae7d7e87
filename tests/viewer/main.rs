//! The real window, driven by xdotool under Xvfb.

mod desktop;
mod jobs;

use desktop::{Desktop, Window, wait_for};
use serde_json::Value;

fn check(desktop: &Desktop, file: &str) -> Value {
    let output = desktop.fairway(&format!("check {file} --json")).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_default()
}

fn is_fair(report: &Value) -> bool {
    report["segments"].as_array().unwrap().iter().all(|segment| segment["fair"] == true)
}

const MISPLACED: [i32; 2] = [415, 520];
const WELL_PLACED: [i32; 2] = [390, 490];

/// A spiral in two segments, with the middle anchor out of place.
fn draw(window: &Window) {
    window.keys("ctrl+n");
    window.wait_for_title("Untitled - Fairway");
    window.drag([250, 560], [290, 560]);
    window.drag(MISPLACED, [MISPLACED[0] + 50, MISPLACED[1] - 50]);
    window.drag([530, 240], [570, 120]);
    window.keys("Return");
    window.wait_for_title("*Untitled - Fairway");
}

fn save_as(window: &Window, name: &str) {
    window.open_dialog("ctrl+s");
    window.wait_for_selected_text();
    window.text(name);
    window.keys("Return");
    window.wait_for_title(&format!("{name} - Fairway"));
}

#[test]
fn draw_drag_undo_redo_and_save() {
    let desktop = Desktop::new("1280x800");
    edit_and_save(&desktop, desktop.open("", "1"));
}

#[test]
fn the_drawing_and_its_history_outlive_lost_devices() {
    let desktop = Desktop::new("1280x800");
    let mut viewer = desktop.fairway("");
    viewer.env("WINIT_X11_SCALE_FACTOR", "1").env("FAIRWAY_LOSE_DEVICE", "6,12");
    edit_and_save(&desktop, desktop.start(&mut viewer));
}

fn edit_and_save(desktop: &Desktop, window: Window) {
    draw(&window);
    save_as(&window, "a.json");
    let drawn = check(desktop, "a.json");
    assert!(!is_fair(&drawn) && drawn["segments"].as_array().unwrap().len() == 2, "{drawn}");

    // The anchor's region is purple, and holds the place that the anchor is about to go to.
    wait_for("a purple region", || {
        window.drag(MISPLACED, MISPLACED);
        let screen = desktop.screenshot();
        let around = screen[484..497].iter().flat_map(|row| &row[384..397]);
        around.filter(|[red, green, blue]| *blue > green.saturating_add(25) && red > green).count()
            > 20
    });
    window.drag(MISPLACED, WELL_PLACED);
    window.wait_for_title("*a.json - Fairway");
    window.keys("ctrl+z");
    window.wait_for_title("a.json - Fairway");
    window.keys("ctrl+shift+z");
    window.wait_for_title("*a.json - Fairway");
    window.keys("ctrl+s ctrl+q");
    window.expect_clean_exit();

    let saved = check(desktop, "a.json");
    assert!(is_fair(&saved) && saved["joints"][0]["continuity"] != "G0", "{saved}");
    assert_eq!(saved["segments"][0]["points"][0], drawn["segments"][0]["points"][0]);
}

#[test]
fn work_survives_a_kill_and_closing_asks_first() {
    let desktop = Desktop::new("1280x800");
    let window = desktop.open("", "1");
    draw(&window);
    let copies = || {
        let files = std::fs::read_dir(desktop.path("state/fairway")).into_iter().flatten();
        let names = files.map(|file| file.unwrap().path().display().to_string());
        names.filter(|name| name.ends_with(".json")).collect::<Vec<_>>()
    };
    wait_for("the autosave", || {
        copies().iter().any(|copy| check(&desktop, copy)["segments"][1].is_object())
    });
    drop(window);

    let window = desktop.open("", "1");
    window.wait_for_dialog();
    window.keys("Return");
    window.wait_for_title("*Untitled - Fairway");
    save_as(&window, "recovered.json");
    assert!(check(&desktop, "recovered.json")["segments"][1].is_object());
    window.drag(MISPLACED, WELL_PLACED);
    window.open_dialog("ctrl+q");
    window.keys("Return");
    window.expect_clean_exit();
    assert!(is_fair(&check(&desktop, "recovered.json")));
    assert_eq!(copies(), Vec::<String>::new());
}

#[test]
fn a_key_counts_as_soon_as_a_dialog_has_closed() {
    let desktop = Desktop::new("1280x800");
    let window = desktop.open("example:fig2", "1");
    for name in ["a.json", "b.json", "c.json", "d.json"] {
        save_as(&window, name);
        window.keys("ctrl+n");
        window.wait_for_title("Untitled - Fairway");
        draw(&window);
    }
}

#[test]
fn the_window_follows_resizing_hiding_and_a_high_density() {
    const PANEL: [u8; 3] = [0xf1, 0xf2, 0xf4];
    let desktop = Desktop::new("2600x1700");
    let window = desktop.open("example:fig2", "2");
    // The side panel is 340 points wide, whatever the window's size.
    let fills = |width: usize, height: usize| {
        wait_for("a frame of the window's size", || {
            let screen = desktop.screenshot();
            let row = &screen[60];
            screen[height - 8][width - 8] == PANEL
                && row[width - 672] == PANEL
                && row[width - 690] != PANEL
        });
    };
    fills(2560, 1600);
    window.manage("windowsize", "1400 1000");
    fills(1400, 1000);
    window.manage("windowunmap --sync", "");
    window.manage("windowsize", "1800 900");
    window.manage("windowmap --sync", "");
    fills(1800, 900);
    window.manage("windowfocus --sync", "");
    window.keys("s s m r ctrl+q");
    window.expect_clean_exit();
}

#[test]
fn the_benchmark_drags_through_two_lost_devices_and_reads_no_pixel_back() {
    let desktop = Desktop::new("1280x800");
    let mut bench = desktop.fairway("bench --viewer --json");
    let output = bench.env("FAIRWAY_LOSE_DEVICE", "0,40").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let figures = ["slices", "frames", "lost_devices", "bytes_read_back"].map(|key| &report[key]);
    assert_eq!(figures, [4, 200, 2, 0]);
    assert!(report["first_solid_s"].is_f64() && report["exact_solid_s"].is_f64(), "{report}");
}

#[test]
fn the_copied_command_draws_the_picture_that_the_viewer_saves() {
    let desktop = Desktop::new("1280x800");
    let window = desktop.open("example:arrow", "1");
    window.drag([100, 450], [140, 470]);
    window.keys("period period period period");
    window.open_dialog("ctrl+p");
    window.keys("Return");
    wait_for("the picture", || desktop.path("arrow.png").exists());
    window.open_dialog("ctrl+p");
    window.wait_for_selected_text();
    window.text("arrow.svg");
    window.keys("Return");
    wait_for("the SVG", || desktop.path("arrow.svg").exists());

    window.open_dialog("ctrl+shift+c");
    let mut command = String::new();
    wait_for("the clipboard", || {
        command = desktop.clipboard();
        command.starts_with("fairway render")
    });
    for kind in ["png", "svg"] {
        let names = ["arrow", "view"].map(|stem| format!("{stem}.{kind}"));
        let command = command["fairway".len()..].replace("view.png", &names[1]);
        assert!(desktop.fairway(&command).status().unwrap().success());
        let [saved, rendered] = names.map(|name| std::fs::read(desktop.path(&name)).unwrap());
        assert!(saved == rendered, "{command}");
    }
    window.keys("Return");
    wait_for("the dialog to close", || !desktop.shows_dialog());
    window.keys("ctrl+q");
    window.expect_clean_exit();
}

#[test]
fn a_thousand_changes_of_degree_mode_and_size_leave_no_vulkan_object_behind() {
    let desktop = Desktop::new("1280x800");
    let window = desktop.open("example:fig2", "1");
    let mut views = Vec::new();
    for round in 0..125 {
        let size = format!("{} {}", 700 + 37 * round % 500, 450 + 23 * round % 300);
        window.manage("windowsize --sync", &size);
        window.keys("bracketright s s t");
        window.wait_for_title("*example:fig2 - Fairway");
        window.keys("bracketleft ctrl+z ctrl+z");
        window.wait_for_title("example:fig2 - Fairway");
        // The command that would draw the view tells its mode and its size.
        if round % 25 == 0 {
            window.keys("ctrl+shift+c");
            wait_for("a new view", || {
                let command = desktop.clipboard();
                let size = command
                    .split(' ')
                    .skip_while(|word| *word != "--size")
                    .nth(1)
                    .map(String::from);
                let is_new = size.is_some() && !views.contains(&size);
                assert!(!is_new || command.contains("--view both"), "{command}");
                views.extend(is_new.then_some(size));
                is_new
            });
            // The notice takes keys until it has closed. Redo and undo show when that is.
            window.keys("Escape");
            wait_for("the notice to close", || {
                window.keys("ctrl+y");
                window.title().starts_with('*')
            });
            window.keys("ctrl+z ctrl+z");
            window.wait_for_title("example:fig2 - Fairway");
        }
        window.keys("s");
    }
    window.keys("ctrl+q");
    window.expect_clean_exit();
}
