//! The list of the main keys.

use glam::DVec2;
use imgui::{Condition, StyleVar, Ui, WindowFlags};

use crate::design::Smoothness;
use crate::draw::colour::{self, Colour};
use crate::geometry::Trend;
use crate::viewer::session::action::Action;
use crate::viewer::session::menus::menu_items;
use crate::viewer::tools::toolbox::Tool;

const MOUSE: [(&str, &str); 9] = [
    ("Drag", "Move, or select many"),
    ("Shift+click", "Add to the selection"),
    ("Double click", "Select the path"),
    ("Shift+drag", "Keep to 45°"),
    ("Alt+drag", "Break a handle"),
    ("Ctrl+click", "Insert an anchor"),
    ("Right drag", "Pan"),
    ("Wheel", "Zoom"),
    ("Arrows", "Nudge"),
];
const KEYS: [Action; 11] = [
    Action::Take(Tool::Select),
    Action::Take(Tool::Pen),
    Action::Take(Tool::Sketch),
    Action::Join,
    Action::SetJoints(Smoothness::G2),
    Action::Smooth,
    Action::NextFault,
    Action::ToggleGuard,
    Action::Snap { in_space: false },
    Action::FrameAll,
    Action::ToggleFlat,
];

pub fn keys(ui: &Ui, scene: DVec2) {
    /// About the width of the list, in points.
    const WIDTH: f32 = 600.0;
    let _style = [
        StyleVar::WindowRounding(7.0),
        StyleVar::WindowPadding([18.0, 12.0]),
        StyleVar::CellPadding([7.0, 1.0]),
    ]
    .map(|var| ui.push_style_var(var));
    let window = ui.window("help").flags(
        WindowFlags::NO_DECORATION | WindowFlags::ALWAYS_AUTO_RESIZE | WindowFlags::NO_INPUTS,
    );
    window
        .position([(0.5 * scene.x as f32).max(0.5 * WIDTH), 40.0], Condition::Always)
        .position_pivot([0.5, 0.0])
        .build(|| {
            let keys = menu_items()
                .filter(|item| KEYS.contains(&item.action))
                .map(|item| (item.keys[0], item.name));
            let rows: Vec<(&str, &str)> = MOUSE.into_iter().chain(keys).collect();
            let (left, right) = rows.split_at(rows.len().div_ceil(2));
            if let Some(_table) = ui.begin_table("keys", 4) {
                for (index, row) in left.iter().enumerate() {
                    for (key, name) in [Some(row), right.get(index)].into_iter().flatten() {
                        ui.table_next_column();
                        ui.text_colored(colour::ACCENT.0, key);
                        ui.table_next_column();
                        ui.text(name);
                    }
                }
            }
            ui.separator();
            ui.text("A segment:");
            let trends = [
                (Trend::Increasing, "tightens"),
                (Trend::Decreasing, "opens out"),
                (Trend::Constant, "keeps its radius"),
                (Trend::NotMonotone, "turns"),
            ];
            for (trend, words) in trends {
                ui.same_line();
                ui.text_colored(Colour::of_trend(trend).0, format!(" — {words}"));
            }
            ui.text_disabled(
                "A cross marks a turn, a purple ring a jump in curvature, and a disc a kink.",
            );
            ui.text_disabled("The menus list all the other keys.");
        });
}
