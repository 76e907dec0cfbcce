//! Three breath patterns that a simulated IS31FL3737 runs by itself, with a silent bus.
//!
//! `cargo run --example breathe --all-features`

mod support;

use std::{process::ExitCode, slice, time::Duration};

use embedded_hal::digital::InputPin;
use is31fl::{
    Strap,
    board::{Grid, Layout, Mono},
    is31fl3737::{Address, Chip, Config, Is31fl3737, Led},
    layout,
    matrix::{InterruptMask, LedMode, Loops, Pattern, PatternSlot, RampTime},
    sim::{Bus, Matrix, Model, View},
};
use support::{Outcome, screen::Screen};

const EVERY_LED: Layout<Chip, Mono, 1> = layout!(grid: Grid::mono::<Chip>());
const FRAME_TIME: Duration = Duration::from_millis(40);

fn main() -> ExitCode {
    support::finish(breathe())
}

fn breathe() -> Outcome {
    let (bus, address) = (Bus::new(), Address::new(Strap::Gnd));
    let chip = Matrix::attach(&bus, Model::Is31fl3737, address)?;
    let view = View::new(EVERY_LED, slice::from_ref(&chip))?;
    let mut leds = Is31fl3737::new(bus.clone(), address);
    leds.init(Config::default(), &mut bus.clock())?;

    // Each third of the matrix gets a pattern: quick, slower, and slowest.
    let (timebase, mut longest) = (leds.timebase(), Duration::ZERO);
    let wishes = [(400, 4), (800, 3), (3_000, 1)];
    for ((&slot, (millis, loops)), band) in PatternSlot::ALL.iter().zip(wishes).zip(0..) {
        let ramp = RampTime::nearest(Duration::from_millis(millis), timebase);
        let loops = Loops::new(loops)?;
        let pattern = Pattern { rise: ramp, fall: ramp, loops, ..Pattern::DEFAULT };
        leds.set_pattern(slot, pattern)?;
        leds.set_modes(Led::all().filter(|led| led.x() / 4 == band), LedMode::Breath(slot));

        let total = pattern.total_duration(timebase).ok_or("the pattern is endless")?;
        println!("{slot:?}: ramps of {:?}, {total:?} in all", ramp.duration(timebase));
        longest = longest.max(total);
    }
    leds.set_interrupt_mask(InterruptMask::BREATH);
    leds.start_breathing()?;
    bus.take_traffic();

    let (clock, mut screen, mut finished) = (bus.clock(), Screen::default(), Vec::new());
    let start = clock.now();
    while clock.now() - start <= longest {
        clock.advance(FRAME_TIME);
        screen.play(&view, FRAME_TIME)?;
        if chip.intb().is_low()? {
            let status = leds.take_interrupts()?;
            let slots = PatternSlot::ALL.iter().filter(|&&slot| status.has_finished(slot));
            finished.extend(slots.map(|slot| (slot, clock.now() - start)));
        }
    }

    for (slot, time) in finished {
        println!("{slot:?} raised INTB by {time:.1?}");
    }
    println!("{} bytes on the bus meanwhile, to read the status", bus.take_traffic().bytes);
    support::check_protocol(&bus)
}
