//! The files of a keyboard. It inherits from the folders above it, and the deeper file wins.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{
    c::{expression, macros::Macros, tokens::Kind},
    input::{self, File},
    json::Json,
    led_config::{MOST_ROWS_OR_COLUMNS, MatrixSize, NO_LED},
    source::{self, IsWanted, Source},
    support::Outcome,
};

const JSON_FILES: [&str; 2] = ["info.json", "keyboard.json"];
const FEATURES: [&str; 2] = ["rgb_matrix", "led_matrix"];

pub struct Folders {
    /// The outermost comes first.
    paths: Vec<PathBuf>,
    json: Vec<(String, Json)>,
    /// The keys under which the JSON may describe the LEDs, the likelier first.
    pub features: [&'static str; 2],
}

impl Folders {
    pub fn open(keyboard: &Path) -> Outcome<Self> {
        let keyboard = keyboard
            .canonicalize()
            .map_err(|error| format!("cannot read {}: {error}", keyboard.display()))?;
        let is_root = |path: &Path| path.ends_with("keyboards");
        // Outside a checkout of QMK, a folder belongs to the keyboard if it looks as if it did.
        let is_in_qmk = keyboard.ancestors().any(is_root);
        let belongs =
            |path: &&Path| if is_in_qmk { !is_root(path) } else { has_keyboard_files(path) };
        let parents = keyboard.ancestors().skip(1).take_while(belongs);
        let mut paths: Vec<PathBuf> =
            [keyboard.as_path()].into_iter().chain(parents).map(Path::to_owned).collect();
        paths.reverse();

        let mut folders = Self { paths, json: Vec::new(), features: FEATURES };
        for file in folders.read_all(&JSON_FILES)? {
            let json = Json::parse(&file)?;
            folders.json.push((file.name, json));
        }
        Ok(folders)
    }

    /// The files that have one of `names`, outermost first.
    fn read_all(&self, names: &[&str]) -> Outcome<Vec<File>> {
        let paths = self.paths.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
        paths.filter(|path| path.is_file()).map(|path| input::read(Some(&path))).collect()
    }

    /// The deepest value at the end of these `keys`, and the name of its file.
    pub fn json(&self, keys: &[&str]) -> Option<(&str, &Json)> {
        self.json.iter().rev().find_map(|(file, json)| {
            Some((file.as_str(), keys.iter().try_fold(json, |json, key| json.get(key))?))
        })
    }

    /// The same for a `key` under `rgb_matrix` or `led_matrix`.
    pub fn led_json(&self, key: &str) -> Option<(&str, &Json)> {
        self.features.iter().find_map(|feature| self.json(&[feature, key]))
    }

    /// A number is 0 if the keyboard does not give it.
    pub fn matrix_size(&self, macros: &Macros) -> MatrixSize {
        let pins = |key| self.json(&["matrix_pins", key]).map(|(_, pins)| pins.items());
        let direct = pins("direct").unwrap_or_default();
        // The right half of a split has its rows below those of the left.
        let is_split = matches!(self.json(&["split", "enabled"]), Some((_, Json::Bool(true))));
        let rows = pins("rows").unwrap_or(direct).len() * if is_split { 2 } else { 1 };
        let columns = pins("cols").or(direct.first().map(Json::items)).map_or(0, <[_]>::len);
        let size = |name, key, counted: usize| {
            let in_c = expression::evaluate(&macros.expand(name, &mut Vec::new())).ok();
            let in_json = || self.json(&["matrix_size", key])?.1.byte();
            let given = in_c.and_then(|size| u8::try_from(size).ok()).or_else(in_json);
            given.map_or(counted.min(MOST_ROWS_OR_COLUMNS), usize::from)
        };
        (size("MATRIX_ROWS", "rows", rows), size("MATRIX_COLS", "cols", columns))
    }

    /// The name of the LED driver, which older trees have in `rules.mk`.
    pub fn driver(&self) -> Outcome<Option<String>> {
        if let Some((_, Json::Text(driver))) = self.led_json("driver") {
            return Ok(Some(driver.clone()));
        }
        let rules = self.read_all(&["rules.mk"])?;
        let settings =
            rules.iter().flat_map(|file| file.text.lines()).filter_map(|line| line.split_once('='));
        let mut drivers = settings
            .filter(|(name, _)| matches!(name.trim(), "RGB_MATRIX_DRIVER" | "LED_MATRIX_DRIVER"));
        Ok(drivers
            .next_back()
            .and_then(|(_, value)| value.split_whitespace().next())
            .map(str::to_owned))
    }

    /// The deepest C file with such a definition. In one folder, the file named after it wins.
    pub fn find_source(&self, prefix: &str, is_wanted: IsWanted) -> Outcome<Vec<File>> {
        for folder in self.paths.iter().rev() {
            let entries = fs::read_dir(folder)
                .map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
            let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
            paths.retain(|path| {
                path.is_file() && path.extension().is_some_and(|extension| extension == "c")
            });
            paths.sort_by_key(|path| (path.file_stem() != folder.file_name(), path.clone()));
            let mut found = Vec::new();
            for path in paths {
                let file = input::read_any_size(&path)?;
                if source::has_definition(&file, prefix, is_wanted) {
                    found.push(file);
                    if path.file_stem() == folder.file_name() {
                        break;
                    }
                }
            }
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Ok(Vec::new())
    }

    /// Defines what QMK's build defines, and then what each `config.h` does.
    pub fn define_macros(&self, macros: &mut Macros, warnings: &mut Vec<String>) -> Outcome {
        let mut name = String::from("KEYBOARD");
        for folder in self.paths.iter().filter_map(|path| path.file_name()) {
            name = format!("{name}_{}", folder.to_string_lossy().replace('-', "_"));
            macros.predefine(&format!("{name} 1"), "QMK");
        }
        let has = |feature: &str| self.json.iter().any(|(_, json)| json.get(feature).is_some());
        if FEATURES.into_iter().any(has) {
            let lacking = FEATURES.into_iter().filter(|feature| !has(feature));
            lacking.for_each(|feature| macros.undefine(&macro_of(feature)));
        }
        for file in self
            .read_all(&["config.h"])?
            .iter()
            .chain(self.read_all(&["post_config.h"])?.iter().rev())
        {
            let found = read_config(file, macros).map_err(|error| file.about(error))?;
            warnings.extend(found.iter().map(|warning| file.about(warning)));
        }
        Ok(())
    }
}

/// Defines what QMK's headers do for any keyboard that has a table.
pub fn define_common_macros(macros: &mut Macros) {
    let features = FEATURES.map(|feature| (macro_of(feature), 1));
    let flags = [
        ("NONE", 0),
        ("MODIFIER", 1),
        ("UNDERGLOW", 2),
        ("KEYLIGHT", 4),
        ("INDICATOR", 8),
        ("ALL", 255),
    ];
    let flags = flags.map(|(name, value)| (format!("LED_FLAG_{name}"), value));
    let others = [
        ("NO_LED", NO_LED),
        ("UINT8_MAX", 255),
        ("true", 1),
        ("TRUE", 1),
        ("false", 0),
        ("FALSE", 0),
    ];
    let others = others.map(|(name, value)| (name.to_owned(), value));
    for (name, value) in features.into_iter().chain(flags).chain(others) {
        macros.predefine(&format!("{name} {value}"), "QMK");
    }
}

fn macro_of(feature: &str) -> String {
    format!("{}_ENABLE", feature.to_uppercase())
}

pub fn has_json_beside(file: &Path) -> bool {
    JSON_FILES.iter().any(|name| file.with_file_name(name).is_file())
}

fn has_keyboard_files(folder: &Path) -> bool {
    let own_source = format!("{}.c", folder.file_name().unwrap_or_default().to_string_lossy());
    let mut names = JSON_FILES.into_iter().chain(["config.h", "rules.mk", &own_source]);
    names.any(|name| folder.join(name).is_file())
}

/// Gives the warnings for what may have hidden any setting. Guesses are reported where they are used.
fn read_config(file: &File, macros: &mut Macros) -> Outcome<Vec<String>> {
    let Source { macros: at_end, seen, .. } = Source::new(file, macros, &[])?;
    *macros = at_end;
    let includes = seen.tokens.iter().filter(|token| {
        matches!(token.kind, Kind::Unreadable(_))
            && token.text.starts_with("#include")
            && token.text.ends_with('"')
            && !token.text.ends_with("\"config_common.h\"")
    });
    let includes = includes.map(|token| {
        let line = token.line;
        format!(
            "line {line}: this `#include` was not read, so any LED settings in it were left out"
        )
    });
    Ok(includes.chain(seen.warnings).collect())
}
