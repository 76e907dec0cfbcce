//! What the commands do, on any bus.

use std::{
    fmt::Debug,
    io::{Write, stdout},
};

use embedded_hal::{delay::DelayNs, i2c::I2c};
use is31fl::{
    Error, ValueError,
    address::{Address, Scheme},
    is31fl3196a::{self, Channel, Group, Is31fl3196a},
    matrix::{AnyMatrix, Driver, FaultKind, Faults, Health, Led},
};

use crate::{
    arguments::{Arguments, Chip, Command},
    chips::Subject,
    report,
    support::Outcome,
};

/// `remark` is printed after each step of a walk.
pub fn run<I: I2c<Error: 'static>>(
    arguments: &Arguments,
    i2c: I,
    mut delay: impl DelayNs,
    remark: impl Fn() -> String,
) -> Outcome {
    match arguments.chip {
        Chip::Matrix(model) => with_chip!(model, matrix(arguments, i2c, &mut delay, &remark)),
        Chip::SixChannel => six_channel(arguments, i2c, &mut delay, &remark),
    }
}

fn matrix<C: Subject>(
    arguments: &Arguments,
    i2c: impl I2c<Error: 'static>,
    delay: &mut impl DelayNs,
    remark: &dyn Fn() -> String,
) -> Outcome {
    let address = address(arguments)?;
    let mut leds = Driver::<C, _, _, _>::new(i2c, address);
    leds.set_transport(arguments.transport);
    leds.probe().map_err(|error| match error {
        Error::WrongId(_) => format!("{address:?} is no {}: {error}", C::PART),
        _ => silence(address, error),
    })?;
    if arguments.command == Command::Report {
        let report = report::run(C::PART.parse()?, address.get(), leds.release(), delay);
        return Ok(stdout().write_all(report.as_bytes())?);
    }
    leds.init(C::config(arguments.global_current), delay)?;
    let pwm = |brightness| C::pwm(brightness, arguments.global_current);
    match arguments.command {
        Command::Walk => {
            for led in Led::all() {
                leds.set(led, pwm(255));
                leds.flush()?;
                writeln!(stdout(), "{led}{}", remark())?;
                delay.delay_ms(arguments.step.as_millis() as u32);
                leds.set(led, 0);
            }
        }
        Command::Fill(brightness) => leds.fill(pwm(brightness.unwrap_or(255))),
        Command::Breathe => C::breathe(&mut leds, arguments.global_current)?,
        Command::Faults => print_map(&C::detect_faults(&mut leds, delay)?)?,
        Command::Report => unreachable!("it does without the driver"),
    }
    Ok(leds.flush()?)
}

fn six_channel(
    arguments: &Arguments,
    i2c: impl I2c<Error: 'static>,
    delay: &mut impl DelayNs,
    remark: &dyn Fn() -> String,
) -> Outcome {
    let address = address(arguments)?;
    let mut leds = Is31fl3196a::new(i2c, address);
    let config = is31fl3196a::Config::new().with_current(is31fl3196a::Current::Ma5);
    leds.init(config, delay).map_err(|error| silence(address, error))?;
    match arguments.command {
        Command::Walk => {
            for &channel in Channel::ALL {
                leds.set(channel, 255);
                leds.flush()?;
                writeln!(stdout(), "{channel}{}", remark())?;
                delay.delay_ms(arguments.step.as_millis() as u32);
                leds.set(channel, 0);
            }
        }
        Command::Fill(brightness) => leds.fill(brightness.unwrap_or(255)),
        Command::Breathe => {
            leds.fill(255);
            Group::ALL.iter().try_for_each(|&group| leds.start_breathing(group))?;
        }
        Command::Faults | Command::Report => unreachable!("the arguments refuse it"),
    }
    Ok(leds.flush()?)
}

fn address<S: Scheme>(arguments: &Arguments) -> Outcome<Address<S>> {
    let explain = |error: ValueError| {
        format!("{error}; it can be at {:?}", Address::<S>::all().collect::<Vec<_>>())
    };
    Ok(arguments.address.map_or(Ok(Address::default()), Address::from_7bit).map_err(explain)?)
}

fn silence<S>(address: Address<S>, error: Error<impl Debug>) -> String {
    format!(
        "nothing answers at {address:?} ({error}). Check:\n\
         - the chip's supply, and VIO if it has that pin\n\
         - that SDA and SCL are not swapped, and have pull-ups\n\
         - how the address pins are strapped, and that IICRST is low\n\
         - that this is the right bus (`i2cdetect -l`), and no kernel driver has the address"
    )
}

fn print_map<C: AnyMatrix>(faults: &Faults<C, C::Kind>) -> Outcome {
    let mut map = String::from("  CS");
    map.extend((1..=C::CS_COUNT).map(|cs| format!("{cs:3}")));
    for led in Led::all() {
        if led.cs() == 1 {
            map += &format!("\nSW{:<2}", led.sw());
        }
        map += match faults.health(led) {
            Health::Good => "  .",
            Health::Faulty(FaultKind::Open) => "  O",
            Health::Faulty(FaultKind::Short) => "  S",
            Health::Untested => "  ?",
        };
    }
    writeln!(stdout(), "{map}\n. good   O open, or not fitted   S short")?;
    if faults.is_empty() { Ok(()) } else { Err(faults.to_string().into()) }
}
