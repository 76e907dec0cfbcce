//! Puts together what the files of a keyboard say.

use std::path::Path;

use crate::{
    arguments::Arguments,
    config,
    folder::{self, Folders},
    halves,
    input::{self, File},
    json::Json,
    macros::Macros,
    module,
    positions::{self, Position},
    settings::Settings,
    source::{IsWanted, Source},
    support::Outcome,
    table::{self, ChipHints, Table},
};

/// The module for one C file, or for standard input.
pub fn file(arguments: &Arguments, warnings: &mut Vec<String>) -> Outcome<String> {
    let file = input::read(arguments.path.as_deref())?;
    let mut macros = arguments.macros.clone();
    folder::enable_features(&mut macros);
    let mut import = || -> Outcome<String> {
        let source = Source::new(&file, &macros, &[table::is_table, positions::is_config])?;
        let table =
            table::read(&source, ChipHints { given: arguments.chip, driver: None }, warnings)?;
        let positions = positions::from_source(&source, table.entries.len(), warnings)?;
        if positions.is_none()
            && source.find(positions::is_config).is_empty()
            && arguments.path.as_deref().is_some_and(folder::has_json_beside)
        {
            warnings.push(
                "this file has no positions; give the keyboard's folder to read them from its JSON"
                    .into(),
            );
        }
        let halves =
            halves::divide(&table.entries, positions.as_deref(), arguments.split, warnings)?;
        Ok(module::print(&table, &halves))
    };
    import().map_err(|error| file.about(error).into())
}

/// The module for a whole keyboard.
pub fn folder(path: &Path, arguments: &Arguments, warnings: &mut Vec<String>) -> Outcome<String> {
    let folders = Folders::open(path)?;
    let mut macros = arguments.macros.clone();
    folder::enable_features(&mut macros);
    folders.define_macros(&mut macros, warnings)?;

    let (file, driver) = (table_file(&folders, path, arguments)?, folders.driver()?);
    let hints = ChipHints { given: arguments.chip, driver: driver.as_deref() };
    let mut table = within(&file, warnings, |warnings| {
        table::read(&Source::new(&file, &macros, &[table::is_table])?, hints, warnings)
    })?;
    // QMK has one driver for a chip and its B part, which alone has a choice of frequency.
    if arguments.chip.is_none()
        && Settings::new(table.chip, &macros).take("PWM_FREQUENCY", "ISSI_PWM_FREQUENCY").is_some()
    {
        table.chip = table.chip.b_part().unwrap_or(table.chip);
    }

    let positions = find_positions(&folders, &macros, &table, warnings)?;
    let split = arguments.split.or_else(|| find_split(&folders, &macros, &table, warnings));
    let halves = within(&file, warnings, |warnings| {
        halves::divide(&table.entries, positions.as_deref(), split, warnings)
    })?;

    let chips = table.entries.iter().map(|entry| usize::from(entry.chip) + 1).max().unwrap_or(1);
    let mut settings = Settings::new(table.chip, &macros);
    let (addresses, config) = (settings.addresses(chips)?, config::read(&mut settings, chips)?);
    warnings.extend(settings.finish());
    Ok(module::print(&table, &halves) + &module::print_settings(table.chip, &addresses, &config))
}

/// Puts the name of `file` before the error and the warnings of `read`.
fn within<T>(
    file: &File,
    warnings: &mut Vec<String>,
    read: impl FnOnce(&mut Vec<String>) -> Outcome<T>,
) -> Outcome<T> {
    let mut found = Vec::new();
    let outcome = read(&mut found);
    warnings.extend(found.iter().map(|warning| file.about(warning)));
    outcome.map_err(|error| file.about(error).into())
}

fn table_file(folders: &Folders, path: &Path, arguments: &Arguments) -> Outcome<File> {
    if let Some(table) = &arguments.table {
        return input::read(Some(table));
    }
    let mut files = folders.find_source(table::is_main_table)?;
    if files.is_empty() {
        files = folders.find_source(table::is_table)?;
    }
    match &files[..] {
        [_] => Ok(files.remove(0)),
        [] => Err(format!(
            "found no table named like `g_is31fl3733_leds` in {} or above it; give the folder of one revision, or the C file with --table FILE",
            path.display()
        )
        .into()),
        [first, second, ..] => Err(format!("both {} and {} have a table; choose with --table FILE", first.name, second.name).into()),
    }
}

fn find_positions(
    folders: &Folders,
    macros: &Macros,
    table: &Table,
    warnings: &mut Vec<String>,
) -> Outcome<Option<Vec<Position>>> {
    let (leds, files) = (table.entries.len(), folders.find_source(positions::is_config)?);
    let mut positions = None;
    if let [file, others @ ..] = &files[..] {
        warnings.extend(others.iter().map(|other| {
            other.about(format!("its positions were left out, for those of {}", file.name))
        }));
        positions = within(file, warnings, |warnings| {
            // Positions that a condition hides may be another revision's, so the JSON comes before them.
            let wanted: &[IsWanted] = match folders.json("layout") {
                Some(_) => &[table::is_table],
                None => &[table::is_table, positions::is_config],
            };
            positions::from_source(&Source::new(file, macros, wanted)?, leds, warnings)
        })?;
    }
    if let (None, Some((file, layout))) = (&positions, folders.json("layout")) {
        positions = positions::from_json(file, layout, leds, warnings);
    }
    if positions.is_none() {
        warnings.push(
            "the module has no positions, since neither `g_led_config` nor the JSON gave any"
                .into(),
        );
    }
    Ok(positions)
}

/// The number of LEDs in the left half, if the keyboard says that it is split.
fn find_split(
    folders: &Folders,
    macros: &Macros,
    table: &Table,
    warnings: &mut Vec<String>,
) -> Option<usize> {
    let (place, counts): (&str, Vec<Option<i64>>) = match folders.json("split_count") {
        Some((file, Json::List(counts))) => {
            (file, counts.iter().map(|count| count.byte().map(i64::from)).collect())
        }
        Some((file, _)) => (file, Vec::new()),
        None => {
            let (name, found) = macros.iter().find(|(name, _)| name.ends_with("_MATRIX_SPLIT"))?;
            let mut words = macros.expand(&[name]).unwrap_or_default();
            words.retain(|word| !matches!(*word, "{" | "}"));
            (
                &found.place,
                words.split(|&word| word == ",").map(|count| macros.evaluate(count)).collect(),
            )
        }
    };
    let leds = table.entries.len() as i64;
    let (left, problem) = match counts[..] {
        [Some(left), Some(right)] if (1..leds).contains(&left) => (
            Some(left as usize),
            (left.checked_add(right) != Some(leds))
                .then_some("so the right half gets all that follow the left"),
        ),
        _ => (None, Some("so it was left out")),
    };
    warnings.extend(problem.map(|outcome| format!("{place}: the split does not fit the {leds} LEDs of the table, {outcome}; choose with --split N")));
    left
}
