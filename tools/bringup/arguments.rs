//! The command line.

use std::{path::PathBuf, str::FromStr, time::Duration};

use is31fl::{Transport, sim::Model};
use lexopt::prelude::*;

use crate::{chips::Subject, support::Outcome};

pub const USAGE: &str = "\
Usage: bringup --chip CHIP (--bus BUS --address ADDRESS | --sim) [OPTIONS] COMMAND

Commands:
  walk               light the LEDs one by one, and print their pins
  fill [BRIGHTNESS]  light every LED, from 0 to 255 (default: 255)
  breathe            leave every LED breathing, on a chip that can
  faults             print a map of open and shorted LEDs; fails if there are any
  report             test what the datasheet leaves open, and print a report to send us

Options:
  --chip CHIP        {chips} or 3196a
  --bus BUS          a device such as /dev/i2c-1, or its number
  --address ADDRESS  the 7-bit address, in hex. Take it from the schematic: EEPROMs also
                     live at 0x50 to 0x57, and this would overwrite one
  --sim              use a simulated board, with chips at the lowest and the highest address;
                     a matrix at the lowest has SW2/CS3 open and SW3/CS1 shorted
  --current N        a matrix's global current, from 0 to 255 (default: 32); the 3731
                     has none, so there it scales the brightness
  --step MS          how long `walk` shows each LED (default: 500)
  --max-write BYTES  the longest write that the adapter takes to a matrix";

#[derive(Clone, Copy)]
pub enum Chip {
    Matrix(Model),
    SixChannel,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Walk,
    Fill(Option<u8>),
    Breathe,
    Faults,
    Report,
}

pub struct Arguments {
    pub chip: Chip,
    /// `None` is the simulator.
    pub bus: Option<PathBuf>,
    /// `None` is the chip's lowest, and only on the simulator.
    pub address: Option<u8>,
    pub command: Command,
    pub global_current: u8,
    pub step: Duration,
    pub transport: Transport,
}

pub fn parse() -> Result<Arguments, lexopt::Error> {
    let (mut chip, mut bus, mut address, mut command, mut sim) = (None, None, None, None, false);
    let (mut global_current, mut step, mut max_write) = (32, 500, usize::MAX);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("chip") => chip = Some(parser.value()?.parse()?),
            Long("bus") => bus = Some(device(parser.value()?.string()?)),
            Long("address") => address = Some(parser.value()?.parse_with(hex)?),
            Long("sim") => sim = true,
            Long("current") => global_current = parser.value()?.parse()?,
            Long("step") => step = parser.value()?.parse::<u16>()?,
            Long("max-write") => max_write = parser.value()?.parse()?,
            Long("help") | Short('h') => crate::support::show_help(USAGE),
            Value(word) if command.is_none() => command = Some(word.parse()?),
            Value(word) if command == Some(Command::Fill(None)) => {
                command = Some(Command::Fill(Some(word.parse()?)))
            }
            _ => return Err(argument.unexpected()),
        }
    }
    if sim == bus.is_some() {
        return Err("give either --bus or --sim".into());
    }
    if !sim && address.is_none() {
        return Err("--bus needs --address: this tool never scans or guesses".into());
    }
    let (chip, command) =
        (chip.ok_or("--chip is missing")?, command.ok_or("the command is missing")?);
    if matches!((chip, command), (Chip::SixChannel, Command::Faults)) {
        return Err("the IS31FL3196A has no open/short detection: use `walk`".into());
    }
    if matches!((chip, command), (Chip::SixChannel, Command::Report)) {
        return Err("the IS31FL3196A cannot be read, so every test of it needs eyes".into());
    }
    if matches!((chip, command), (Chip::Matrix(Model::Is31fl3731), Command::Faults)) {
        return Err("the IS31FL3731 has no open/short detection: use `walk`".into());
    }
    if let (Chip::Matrix(model), Command::Breathe) = (chip, command)
        && with_chip!(model, breathes()).is_ok_and(|breathes| !breathes)
    {
        return Err(format!("the {model} has no auto-breath: use `fill`").into());
    }
    let transport =
        Transport::new().with_max_write(max_write).map_err(|error| error.to_string())?;
    Ok(Arguments {
        chip,
        bus,
        address,
        command,
        global_current,
        step: Duration::from_millis(step.into()),
        transport,
    })
}

fn breathes<C: Subject>() -> Outcome<bool> {
    Ok(C::BREATHES)
}

fn device(name: String) -> PathBuf {
    name.parse::<u16>().map_or(name.into(), |number| format!("/dev/i2c-{number}").into())
}

/// i2cdetect prints addresses in hex with no prefix, and datasheets with an `h` after them.
fn hex(text: &str) -> Result<u8, &'static str> {
    let text = text.to_lowercase();
    let digits = text.strip_prefix("0x").or(text.strip_suffix('h')).unwrap_or(&text);
    u8::from_str_radix(digits, 16).map_err(|_| "an address is one byte in hex, such as 0x50")
}

impl FromStr for Chip {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        if name.to_lowercase().trim_start_matches("is31fl") == "3196a" {
            return Ok(Self::SixChannel);
        }
        name.parse().map(Self::Matrix).map_err(|_| "no such chip".into())
    }
}

impl FromStr for Command {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        Ok(match word {
            "walk" => Self::Walk,
            "fill" => Self::Fill(None),
            "breathe" => Self::Breathe,
            "faults" => Self::Faults,
            "report" => Self::Report,
            _ => return Err("no such command"),
        })
    }
}
