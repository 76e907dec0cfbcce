//! The files of a keyboard. It inherits from the folders above it, and the deeper file wins.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{
    input::{self, File},
    json::Json,
    macros::Macros,
    preprocessor::{self, Choices},
    settings,
    source::{self, IsWanted},
    support::Outcome,
    tokens,
};

const JSON_FILES: [&str; 2] = ["info.json", "keyboard.json"];
const FEATURES: [&str; 2] = ["rgb_matrix", "led_matrix"];

pub struct Folders {
    /// The outermost comes first.
    paths: Vec<PathBuf>,
    json: Vec<(String, Json)>,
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

        let mut folders = Self { paths, json: Vec::new() };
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

    /// The deepest value of `key` under `rgb_matrix` or `led_matrix`, and the name of its file.
    pub fn json(&self, key: &str) -> Option<(&str, &Json)> {
        self.json.iter().rev().find_map(|(file, json)| {
            FEATURES.iter().find_map(|feature| Some((file.as_str(), json.get(feature)?.get(key)?)))
        })
    }

    /// The name of the LED driver, which older trees have in `rules.mk`.
    pub fn driver(&self) -> Outcome<Option<String>> {
        if let Some((_, Json::Text(driver))) = self.json("driver") {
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
    pub fn find_source(&self, is_wanted: IsWanted) -> Outcome<Vec<File>> {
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
                let file = input::read(Some(&path))?;
                if source::has_definition(&file, is_wanted) {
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
            name = format!("{name}_{}", folder.to_string_lossy());
            macros.define(&name, &["1"], "QMK".into(), 0);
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

/// QMK enables one of the features for any keyboard that has a table.
pub fn enable_features(macros: &mut Macros) {
    for feature in FEATURES {
        macros.define(&macro_of(feature), &["1"], "QMK".into(), 0);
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

/// Gives the warnings for whatever may have hidden a setting of the LEDs.
fn read_config(file: &File, macros: &mut Macros) -> Outcome<Vec<String>> {
    let tokens = tokens::split(&file.text)?;
    let seen = preprocessor::run(&tokens, &file.name, macros, &Choices::new())?;
    let is_setting = |token: &&tokens::Token| matches!(preprocessor::directive(token), Some(("define", words)) if words.first().is_some_and(|name| settings::is_setting(name)));
    let lines: Vec<usize> = tokens.iter().filter(is_setting).map(|token| token.line).collect();
    let guesses = seen.guesses.iter().filter(|guess| {
        lines
            .get(lines.partition_point(|line| line < guess.lines.start()))
            .is_some_and(|line| guess.lines.contains(line))
    });
    let includes = seen.tokens.iter().filter_map(|token| match preprocessor::directive(token)? {
        ("include", words)
            if words != ["\"config_common.h\""] && words.first()?.starts_with('"') =>
        {
            Some(format!(
                "line {}: this `#include` was not read, so any LED settings in it were left out",
                token.line
            ))
        }
        _ => None,
    });
    Ok(guesses.map(|guess| guess.warning()).chain(includes).collect())
}
