//! Waiting on a pin, which only async drivers can do.

use is31fl::{is31fl3737::Is31fl3737, matrix::*};

use crate::support::{Rig, asynch::*, millis};

#[test]
fn waiting_for_an_interrupt_ends_with_the_pattern() {
    let rig = Rig::new::<is31fl::is31fl3737::Chip>();
    let (mut clock, mut intb) = (rig.bus.clock(), rig.chip.intb());
    let mut leds = Is31fl3737::new_async(rig.bus.clone(), Default::default());
    run(leds.init(Config::default(), &mut clock)).unwrap();
    leds.set_pattern(PatternSlot::Abm2, Pattern { loops: Loops::ONCE, ..Pattern::DEFAULT })
        .unwrap();
    run(leds.start_breathing()).unwrap();
    let start = clock.now();

    // The wait sends the mask, and cancelling it loses nothing.
    leds.set_interrupt_mask(InterruptMask::BREATH);
    assert_eq!(poll_times(leds.wait_for_interrupt(&mut intb), 1), None);
    assert_eq!(run(leds.wait_for_interrupt(&mut intb)), Ok(InterruptStatus::ABM2_FINISHED));
    assert!((clock.now() - start).abs_diff(millis(2 * 840)) < millis(1));

    assert_eq!(poll_times(leds.wait_for_interrupt(&mut intb), 100), None);
}
