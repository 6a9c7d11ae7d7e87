//! The system that Fairway runs on: its environment, and what to install when something is missing.

/// What may be missing.
#[derive(Clone, Copy)]
pub enum Need {
    /// The loader and a driver.
    Vulkan,
    ValidationLayer,
    WindowLibraries,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum System {
    Debian,
    Fedora,
    Arch,
    MacOs,
    Windows,
    Other,
}

impl System {
    /// `os` is Rust's name for it, and `release` the text of `/etc/os-release`.
    fn of(os: &str, release: &str) -> Self {
        let fields = release.lines().filter_map(|line| line.split_once('='));
        let ids = fields.filter(|(key, _)| matches!(*key, "ID" | "ID_LIKE"));
        let names = ids.flat_map(|(_, names)| names.trim_matches(['"', '\'']).split_whitespace());
        let known = [os].into_iter().chain(names).find_map(|name| match name {
            "debian" | "ubuntu" => Some(Self::Debian),
            "fedora" | "rhel" => Some(Self::Fedora),
            "arch" => Some(Self::Arch),
            "macos" => Some(Self::MacOs),
            "windows" => Some(Self::Windows),
            _ => None,
        });
        known.unwrap_or(Self::Other)
    }

    fn advice(self, need: Need) -> &'static str {
        use Need::*;
        match (need, self) {
            (Vulkan, Self::Debian) => {
                "on Debian or Ubuntu: apt install libvulkan1 mesa-vulkan-drivers, which also works without a GPU"
            }
            (Vulkan, Self::Fedora) => {
                "on Fedora: dnf install vulkan-loader mesa-vulkan-drivers, which also works without a GPU"
            }
            (Vulkan, Self::Arch) => {
                "on Arch: pacman -S vulkan-icd-loader, and vulkan-radeon, vulkan-intel, nvidia-utils or, without a GPU, vulkan-swrast"
            }
            (Vulkan, Self::MacOs) => "on macOS: brew install vulkan-loader molten-vk",
            (Vulkan, Self::Windows) => {
                "on Windows: the current driver from your GPU's maker, which brings vulkan-1.dll"
            }
            (Vulkan, Self::Other) => {
                "your system's Vulkan loader and Mesa's drivers, which also work without a GPU"
            }
            (ValidationLayer, Self::Debian) => {
                "on Debian or Ubuntu: apt install vulkan-validationlayers"
            }
            (ValidationLayer, Self::Fedora) => "on Fedora: dnf install vulkan-validation-layers",
            (ValidationLayer, Self::Arch) => "on Arch: pacman -S vulkan-validation-layers",
            (ValidationLayer, Self::MacOs) => "on macOS: brew install vulkan-validationlayers",
            (ValidationLayer, _) => "it comes with the Vulkan SDK",
            (WindowLibraries, Self::Debian) => {
                "on Debian or Ubuntu: apt install libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0 libwayland-client0"
            }
            (WindowLibraries, Self::Fedora) => {
                "on Fedora: dnf install libX11-xcb libXcursor libXi libxkbcommon-x11 libwayland-client"
            }
            (WindowLibraries, Self::Arch) => {
                "on Arch: pacman -S libxcursor libxi libxkbcommon-x11 wayland"
            }
            (WindowLibraries, _) => {
                "install libX11-xcb, libXcursor, libXi, libxkbcommon-x11 and libwayland-client"
            }
        }
    }
}

/// Whether this variable of the environment has a value.
pub fn is_set(name: &str) -> bool {
    std::env::var_os(name).is_some_and(|value| !value.is_empty())
}

/// How to meet a need on the system that this is running on.
pub fn advice(need: Need) -> &'static str {
    let release = std::fs::read_to_string("/etc/os-release").unwrap_or_default();
    System::of(std::env::consts::OS, &release).advice(need)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_and_those_derived_from_it_get_its_advice() {
        for (os, release, words) in [
            ("linux", "NAME=Mint\nID=linuxmint\nID_LIKE=\"ubuntu debian\"\n", "apt install"),
            ("linux", "ID='rocky'\nID_LIKE='rhel centos fedora'", "dnf install"),
            ("linux", "VERSION_ID=debian\nID=manjaro\nID_LIKE=arch", "pacman -S"),
            ("linux", "ID=nixos", "your system's"),
            ("macos", "", "molten-vk"),
            ("windows", "", "vulkan-1.dll"),
        ] {
            let advice = System::of(os, release).advice(Need::Vulkan);
            assert!(advice.contains(words), "{release}: {advice}");
        }
    }
}
