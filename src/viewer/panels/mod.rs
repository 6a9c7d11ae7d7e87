//! The imgui panels around the scene: each reads the session and turns widgets into its edits.

mod browser;
mod clipboard;
mod dialogs;
mod fair;
mod faults;
mod help;
pub mod layout;
mod menu;
mod plots;
mod profile;
mod regions;
mod segment;
mod selection;
mod smooth;
mod snapping;
mod status;
mod theme;
mod tools;
mod warnings;
mod widgets;

use glam::{DVec2, dvec2};
use imgui::{Condition, Ui, WindowFlags};

use crate::viewer::regions::latest::Regions;
use crate::viewer::session::state::Session;
use layout::{BAR_HEIGHT, Layout};

pub use theme::{PANEL, context, load_font};

#[derive(Default)]
pub struct Panels {
    /// Whether a field, a menu or a dialog has the keyboard.
    pub wants_keys: bool,
    pub clipboard: clipboard::Clipboard,
    /// The corners of the warnings, which lie over the scene.
    banner: Option<[DVec2; 2]>,
    scene: DVec2,
    has_popup: bool,
    plots: plots::Plots,
}

impl Panels {
    /// Whether a place in the window, in points, belongs to the scene.
    pub fn is_scene_at(&self, place: DVec2) -> bool {
        !self.has_popup
            && self.banner.is_none_or(|[min, max]| place != place.clamp(min, max))
            && place.cmpge(dvec2(0.0, BAR_HEIGHT)).all()
            && place.cmplt(self.scene).all()
    }

    pub fn build(&mut self, ui: &Ui, layout: &Layout, session: &mut Session, regions: &Regions) {
        let (window, scene) = (layout.window, layout.scene);
        let bottom = window.y - BAR_HEIGHT;
        self.scene = scene;
        widgets::take_popups();
        menu::bar(ui, session);
        let fixed = |name: &'static str, min: DVec2, max: DVec2, flags: WindowFlags| {
            let flags = flags
                | WindowFlags::NO_TITLE_BAR
                | WindowFlags::NO_RESIZE
                | WindowFlags::NO_MOVE
                | WindowFlags::NO_FOCUS_ON_APPEARING;
            let window =
                ui.window(name).flags(flags).position(min.as_vec2().to_array(), Condition::Always);
            window.size((max - min).as_vec2().to_array(), Condition::Always).bg_alpha(0.0)
        };
        let unscrolled = WindowFlags::NO_SCROLLBAR | WindowFlags::NO_SCROLL_WITH_MOUSE;
        fixed(
            "side",
            dvec2(scene.x, BAR_HEIGHT),
            dvec2(window.x, bottom),
            WindowFlags::ALWAYS_VERTICAL_SCROLLBAR,
        )
        .build(|| {
            let _width = ui.push_item_width(-96.0);
            if session.tools.smooth.preview.is_some() {
                smooth::panel(ui, session);
                return regions::comb(ui, session);
            }
            tools::panel(ui, session);
            faults::panel(ui, session);
            if session.editor.many.items.is_empty() {
                segment::panel(ui, session);
            } else {
                selection::panel(ui, session);
            }
            fair::panel(ui, session);
            regions::panel(ui, session);
            snapping::panel(ui, session);
            profile::panel(ui, session, regions);
        });
        session.probe = None;
        if scene.y + 1.0 < bottom {
            fixed("plots", dvec2(0.0, scene.y), dvec2(scene.x, bottom), unscrolled)
                .build(|| self.plots.draw(ui, session));
        }
        fixed("status", dvec2(0.0, bottom), window, unscrolled)
            .build(|| status::bar(ui, session, regions));
        self.banner = warnings::banner(ui, session, scene);
        if session.help {
            help::keys(ui, scene);
        }
        dialogs::show(ui, session);
        if !ui.is_any_item_active() {
            session.settle();
        }
        self.has_popup = widgets::take_popups();
        // imgui's own `want_text_input` outlasts a field by two frames, and would swallow a key.
        self.wants_keys = self.has_popup || ui.is_any_item_active();
    }
}
