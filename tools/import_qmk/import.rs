//! Puts together what the files of a keyboard say.

use std::path::Path;

use crate::{
    arguments::Arguments,
    brightness,
    c::{expression, guess, macros::Macros},
    config,
    folder::{self, Folders},
    halves,
    input::{self, File},
    led_config::{self, LedConfig, Shape},
    module,
    settings::Settings,
    source::{IsWanted, Source},
    support::Outcome,
    table::{self, ChipHints, Table},
};

/// The module for one C file, or for standard input.
pub fn file(arguments: &Arguments, warnings: &mut Vec<String>) -> Outcome<String> {
    let file = input::read(arguments.path.as_deref())?;
    let mut macros = arguments.macros.clone();
    folder::define_common_macros(&mut macros);
    let mut import = || -> Outcome<String> {
        let source = Source::new(&file, &macros, &[table::is_table, led_config::is_config])?;
        let table =
            table::read(&source, ChipHints { given: arguments.chip, driver: None }, warnings)?;
        let shape = Shape { leds: table.entries.len(), matrix: (0, 0) };
        let led_config = led_config::from_source(&source, shape, warnings)?;
        if source.find(led_config::is_config).is_empty()
            && arguments.path.as_deref().is_some_and(folder::has_json_beside)
        {
            warnings.push(
                "this file has no positions; give the keyboard's folder to read them from its JSON"
                    .into(),
            );
        }
        let halves = halves::divide(&table.entries, &led_config, arguments.split, warnings)?;
        Ok(module::print(&table, &halves))
    };
    import().map_err(|error| file.about(error).into())
}

/// The module for a whole keyboard.
pub fn folder(path: &Path, arguments: &Arguments, warnings: &mut Vec<String>) -> Outcome<String> {
    let mut folders = Folders::open(path)?;
    let mut macros = arguments.macros.clone();
    folder::define_common_macros(&mut macros);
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

    if !table.is_rgb() {
        folders.features.reverse();
    }

    let shape = Shape { leds: table.entries.len(), matrix: folders.matrix_size(&macros) };
    let led_config = find_led_config(&folders, &macros, shape, warnings)?;
    let split = match arguments.split {
        None => find_split(&folders, &macros, &table, warnings)?,
        given => given,
    };
    let halves = within(&file, warnings, |warnings| {
        halves::divide(&table.entries, &led_config, split, warnings)
    })?;

    let chips = table.entries.iter().map(|entry| usize::from(entry.chip) + 1).max().unwrap_or(1);
    let maximum = brightness::maximum(&folders, &macros, warnings)?;
    let mut settings = Settings::new(table.chip, &macros);
    let (addresses, config) =
        (settings.addresses(chips), config::read(&mut settings, chips, maximum));
    // A guess may be why a setting is wrong, so it is reported first.
    settings.finish(warnings)?;
    let (addresses, config) = (addresses?, config?);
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
    let mut files = folders.find_source(table::NAME_PREFIX, table::is_main_table)?;
    if files.is_empty() {
        files = folders.find_source(table::NAME_PREFIX, table::is_table)?;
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

fn find_led_config(
    folders: &Folders,
    macros: &Macros,
    shape: Shape,
    warnings: &mut Vec<String>,
) -> Outcome<LedConfig> {
    let files = folders.find_source(led_config::NAME, led_config::is_config)?;
    let (mut found, layout) = (LedConfig::default(), folders.led_json("layout"));
    if let [file, others @ ..] = &files[..] {
        warnings.extend(others.iter().map(|other| {
            other.about(format!("its positions were left out, for those of {}", file.name))
        }));
        found = within(file, warnings, |warnings| {
            // Positions that a condition hides may be another revision's, so the JSON comes before them.
            let wanted: &[IsWanted] = match layout {
                Some(_) => &[table::is_table],
                None => &[table::is_table, led_config::is_config],
            };
            led_config::from_source(&Source::new(file, macros, wanted)?, shape, warnings)
        })?;
    }
    if let (None, Some((file, layout))) = (&found.positions, layout) {
        let LedConfig { keys, positions, flags } =
            led_config::from_json(file, layout, shape, warnings);
        found = LedConfig { keys: found.keys.or(keys), positions, flags: found.flags.or(flags) };
    }
    if found.positions.is_none() {
        warnings.push(
            "the module has no positions, since neither `g_led_config` nor the JSON gave any"
                .into(),
        );
    }
    Ok(found)
}

/// The number of LEDs in the left half, if the keyboard says that it is split.
fn find_split(
    folders: &Folders,
    macros: &Macros,
    table: &Table,
    warnings: &mut Vec<String>,
) -> Outcome<Option<usize>> {
    let (place, counts): (String, Vec<Option<i64>>) = match folders.led_json("split_count") {
        Some((file, counts)) => {
            (file.into(), counts.items().iter().map(|count| count.byte().map(i64::from)).collect())
        }
        None => {
            let mut guesses = Vec::new();
            let found = folders.features.iter().find_map(|feature| {
                let name = format!("{}_SPLIT", feature.to_uppercase());
                let tokens = macros.expand(&name, &mut guesses);
                Some((macros.get(&name)?, tokens))
            });
            guess::report(guesses, None, warnings)?;
            let Some((found, mut tokens)) = found else { return Ok(None) };
            tokens.retain(|token| !matches!(token.text, "{" | "}"));
            let counts = tokens.split(|token| token.text == ",").filter(|count| !count.is_empty());
            let counts = counts.map(expression::evaluate).collect::<Result<Vec<_>, _>>();
            match counts {
                Ok(counts) => (found.place(), counts.into_iter().map(Some).collect()),
                Err(cause) => {
                    let place = found.place();
                    warnings.push(format!(
                        "{place}: {cause}, so the split was left out; choose with --split N"
                    ));
                    return Ok(None);
                }
            }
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
    Ok(left)
}
