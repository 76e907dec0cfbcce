//! A simulated board.

use std::{
    io::{Write, stdout},
    time::Duration,
};

use is31fl::{
    address::Address,
    matrix::AnyMatrix,
    sim::{Bus, Defect, Matrix, SixChannel},
};

use crate::{
    arguments::{Arguments, Chip, Command},
    commands,
    support::{self, Outcome},
};

/// Says what a chip shows, unless it is still shut down.
type Look = Box<dyn Fn() -> Option<String>>;

pub fn run(arguments: &Arguments) -> Outcome {
    let bus = Bus::new();
    let chips = attach(&bus, arguments.chip)?;
    let remark = || {
        chips.iter().filter_map(|(_, look)| Some(format!(" (simulator: {})", look()?))).collect()
    };
    commands::run(arguments, bus.clone(), bus.clock(), remark)?;
    // Its experiments go beyond the datasheets on purpose.
    if arguments.command == Command::Report {
        return Ok(writeln!(
            stdout(),
            "This was the simulator, which shows only our own guesses."
        )?);
    }

    for _ in 0..2 {
        bus.clock().advance(Duration::from_millis(100));
        let state = |(address, look): &(u8, Look)| {
            format!("{address:#04x} {}", look().unwrap_or("shut down".into()))
        };
        let states = chips.iter().map(state).collect::<Vec<_>>().join("; ");
        writeln!(stdout(), "Simulator at {:.1?}: {states}", bus.clock().now())?;
    }
    support::check_protocol(&bus)
}

fn attach(bus: &Bus, chip: Chip) -> Outcome<Vec<(u8, Look)>> {
    let addresses = match chip {
        Chip::Matrix(model) => with_chip!(model, lowest_and_highest())?,
        Chip::SixChannel => [0x64, 0x67],
    };
    let attach_one = |address| -> Outcome<(u8, Look)> {
        let Chip::Matrix(model) = chip else {
            let chip = SixChannel::attach(bus, address)?;
            return Ok((
                address,
                Box::new(move || chip.is_running().then(|| format!("{:?}", chip.outputs()))),
            ));
        };
        let chip = Matrix::attach(bus, model, address)?;
        if address == addresses[0] {
            chip.set_defect(2, 3, Some(Defect::Open))?;
            chip.set_defect(3, 1, Some(Defect::Short))?;
        }
        Ok((address, Box::new(move || chip.is_running().then(|| describe(&chip)))))
    };
    addresses.into_iter().map(attach_one).collect()
}

fn lowest_and_highest<C: AnyMatrix>() -> Outcome<[u8; 2]> {
    let all: Vec<_> = Address::<C::Addresses>::all().map(u8::from).collect();
    Ok([all[0], all[all.len() - 1]])
}

fn describe(chip: &Matrix) -> String {
    match chip.lit()[..] {
        [] => "dark".into(),
        [(sw, cs)] => format!("SW{sw}/CS{cs}"),
        ref lit => format!("{} LEDs at {}", lit.len(), chip.picture()[0][0]),
    }
}
