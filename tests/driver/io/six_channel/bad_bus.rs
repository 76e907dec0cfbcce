//! A bus on which transfers go on failing.

use std::{cell::RefCell, rc::Rc};

use embedded_hal::i2c::{ErrorType, Operation};
use is31fl::{
    is31fl3196a::*,
    sim::{Bus, BusError, SixChannel},
};
use proptest::prelude::*;

use super::mode::{Mode, new, run};
use crate::support::{ERROR_KINDS, Rig, dice, millis, seeded};

/// What becomes of one transfer.
#[derive(Clone, Copy)]
enum Fate {
    Arrives,
    /// It fails after this one of its three wire bytes, so with 2 it has landed.
    Fails(usize),
    /// The same, and the chip then loses its power.
    FailsAndLosesPower(usize),
}

/// A cable to a simulated chip. Its errors are of each kind in turn.
#[derive(Clone)]
struct Cable(Rc<RefCell<Wires>>);

struct Wires {
    bus: Bus,
    chip: SixChannel,
    errors: usize,
    fate: Box<dyn FnMut() -> Fate>,
    /// It looks at the chip after each transfer, which is one register.
    watch: Box<dyn FnMut(&SixChannel)>,
}

impl Cable {
    fn set_fate(&self, fate: impl FnMut() -> Fate + 'static) {
        self.0.borrow_mut().fate = Box::new(fate);
    }

    /// Lets every `nth` transfer fail, from number `first`, after wire byte number `byte`.
    fn fail_every(&self, nth: usize, first: usize, byte: usize) {
        let mut fates = (0..nth).cycle().map(move |at| match at == first % nth {
            true => Fate::Fails(byte),
            false => Fate::Arrives,
        });
        self.set_fate(move || fates.next().unwrap());
    }

    fn watch(&self, watch: impl FnMut(&SixChannel) + 'static) {
        self.0.borrow_mut().watch = Box::new(watch);
    }

    fn carry(&self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        let wires = &mut *self.0.borrow_mut();
        let fate = (wires.fate)();
        if let Fate::Fails(byte) | Fate::FailsAndLosesPower(byte) = fate {
            wires.errors += 1;
            wires.bus.set_error_kind(ERROR_KINDS[wires.errors % ERROR_KINDS.len()]);
            wires.bus.fail_at(byte);
        }
        let outcome = embedded_hal::i2c::I2c::transaction(&mut wires.bus, address, operations);
        (wires.watch)(&wires.chip);
        if let Fate::FailsAndLosesPower(_) = fate {
            wires.chip.power_cycle();
        }
        outcome
    }
}

impl ErrorType for Cable {
    type Error = BusError;
}

impl embedded_hal::i2c::I2c for Cable {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), BusError> {
        self.carry(address, parts)
    }
}

impl embedded_hal_async::i2c::I2c for Cable {
    async fn transaction(
        &mut self,
        address: u8,
        parts: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        self.carry(address, parts)
    }
}

type Leds = Is31fl3196a<Cable, Mode>;

/// At its peak from 0.26 s to 2.34 s, where a chip's blank pattern is all but dark at 0.52 s.
const LONG_HOLD: Pattern = Pattern { hold: HoldTime::X8, ..Pattern::DEFAULT };

/// A light that needs as much as any to be safe: it is at 5 mA, OUT3 is switched off, and RGB2 has
/// just begun to breathe. Every channel is set to 100.
fn status_light() -> (Rig<SixChannel>, Cable, Leds) {
    let rig = Rig::six_channel();
    let cable = Cable(Rc::new(RefCell::new(Wires {
        bus: rig.bus.clone(),
        chip: rig.chip.clone(),
        errors: 0,
        fate: Box::new(|| Fate::Arrives),
        watch: Box::new(|_| {}),
    })));
    let mut leds = new!(Leds, cable.clone(), Address::default());
    run(leds.init(Config::new().with_current(Current::Ma5), &mut rig.bus.clock())).unwrap();
    leds.fill(100);
    leds.set_enabled(Channel::Out3, false);
    leds.set_pattern(Group::Rgb2, LONG_HOLD);
    run(leds.start_breathing(Group::Rgb2)).unwrap();
    (rig, cable, leds)
}

/// Fails a flush, and takes the chip's power meanwhile.
fn lose_power(cable: &Cable, leds: &mut Leds) {
    cable.set_fate(|| Fate::FailsAndLosesPower(0));
    leds.set(Channel::Out1, 99);
    leds.set(Channel::Out1, 100);
    run(leds.flush()).unwrap_err();
}

/// Whether `has_arrived` holds after one of that many `flushes`.
fn within(flushes: usize, leds: &mut Leds, has_arrived: impl Fn() -> bool) -> bool {
    (0..flushes).any(|_| {
        let _ = run(leds.flush());
        has_arrived()
    })
}

/// The current of a channel at full brightness, from Table 6.
fn full_milliamps(chip: &SixChannel) -> u8 {
    [20, 15, 10, 5, 40, 35, 30, 25][usize::from(chip.register(0x04) >> 4 & 7)]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_led_shows_what_was_not_asked_and_a_flush_that_succeeds_leaves_the_chip_right(
        seed: u64,
        one_in in 3..40usize,
    ) {
        let (rig, cable, mut leds) = status_light();
        let (mut below, mut fates) = (dice(seed), dice(!seed));
        cable.set_fate(move || match (fates(one_in), fates(3), fates(3)) {
            (0, 0, byte) => Fate::FailsAndLosesPower(byte),
            (0, _, byte) => Fate::Fails(byte),
            _ => Fate::Arrives,
        });
        // A channel is only ever set to 100 or 200, and the current to 5 or 10 mA.
        cable.watch(|chip| {
            let [first, second, switched_off, breathing @ ..] = chip.outputs();
            assert!([first, second].iter().all(|value| [0, 100, 200].contains(value)));
            assert_eq!(switched_off, 0);
            if chip.is_running() {
                assert!(full_milliamps(chip) <= 10 && chip.register(0x03) == 0x20);
            } else {
                assert_eq!(breathing, [0; 3]);
            }
        });
        let (mut values, mut current, mut is_awake) = ([100; 6], Current::Ma5, true);
        for _ in 0..120 {
            match below(16) {
                0..3 => {
                    let index = below(6);
                    values[index] = [100, 200][below(2)];
                    leds.set(Channel::ALL[index], values[index]);
                }
                3 => {
                    current = Current::ALL[below(2)];
                    leds.set_current(current);
                }
                4 => leds.refresh(),
                5 => _ = run(leds.stage()),
                6 => (is_awake, _) = (false, run(leds.shutdown())),
                7..9 => (is_awake, _) = (true, run(leds.wake())),
                9 if below(4) == 0 => _ = run(leds.restore()),
                _ if run(leds.flush()).is_err() => prop_assert!(leds.needs_flush()),
                _ => {
                    prop_assert!(!leds.needs_flush());
                    prop_assert_eq!(full_milliamps(&rig.chip), current.milliamps());
                    let mut expected = if is_awake { values } else { [0; 6] };
                    expected[2] = 0;
                    // Of any three moments that are 0.52 s apart, the breath is at its peak in two.
                    let right = (0..3).filter(|_| {
                        rig.bus.clock().advance(millis(520));
                        rig.chip.outputs() == expected
                    });
                    prop_assert!(right.count() >= 2, "{:?}", rig.chip.outputs());
                }
            }
        }
    }

    #[test]
    fn the_programs_changes_arrive_although_every_nth_transfer_fails(
        nth in prop_oneof![5..8usize, 5..40usize],
        first in 0..40usize,
        byte in 0..3usize,
        seed: u64,
    ) {
        let (rig, cable, mut leds) = status_light();
        let (chip, mut below) = (&rig.chip, dice(seed));
        cable.fail_every(nth, first, byte);
        for step in 1..=8 {
            // This leaves the repair at any point of its round.
            within(below(12), &mut leds, || false);
            leds.fill(step);
            let current = Current::ALL[below(8)];
            leds.set_current(current);
            if step % 2 == 0 {
                leds.refresh();
            }
            let shows_picture = || chip.outputs()[..3] == [step, step, 0];
            let has_current = || full_milliamps(chip) == current.milliamps();
            prop_assert!(within(12, &mut leds, || shows_picture() && has_current()));

            within(below(12), &mut leds, || false);
            let _ = run(leds.shutdown());
            prop_assert!(within(12, &mut leds, || !chip.is_running()));
            within(below(12), &mut leds, || false);
            let _ = run(leds.wake());
            prop_assert!(within(12, &mut leds, shows_picture));
            within(2, &mut leds, || false);
            rig.bus.clock().advance(millis(520));
            prop_assert_eq!(chip.outputs(), [step, step, 0, step, step, step]);
        }
    }
}

#[test]
fn an_animation_goes_on_during_a_repair() {
    let (rig, cable, mut leds) = status_light();
    cable.fail_every(7, 0, 0);
    for step in 0..100 {
        leds.refresh();
        leds.set(Channel::Out1, step);
        run(leds.flush()).unwrap_err();
        assert!(step < 10 || rig.chip.outputs()[0] == step, "{step}");
    }
}

#[test]
fn a_repair_that_cannot_end_leaves_a_running_breath_alone() {
    let (rig, cable, mut leds) = status_light();
    rig.bus.clock().advance(millis(300));
    cable.fail_every(10, 0, 0);
    cable.watch(|chip| assert_eq!(chip.outputs()[3..], [100; 3]));
    leds.set(Channel::Out1, 1);
    assert!(!within(100, &mut leds, || false));
}

#[test]
fn a_chip_that_lost_its_power_is_lit_again_although_every_nth_transfer_fails() {
    for nth in 5..40 {
        let (rig, cable, mut leds) = status_light();
        lose_power(&cable, &mut leds);
        cable.fail_every(nth, 0, 1);
        cable.watch(|chip| {
            assert!([[0; 3], [100, 100, 0]].contains(chip.outputs().first_chunk().unwrap()))
        });
        assert!(within(15, &mut leds, || rig.chip.outputs()[0] == 100), "{nth}");
    }
}

#[test]
fn a_chip_that_lost_its_power_comes_back_although_one_transfer_in_ten_fails() {
    let mut late_breaths = 0;
    for seed in 0..200 {
        let (rig, cable, mut leds) = status_light();
        lose_power(&cable, &mut leds);
        let mut below = dice(seed);
        cable.set_fate(move || if below(10) == 0 { Fate::Fails(below(3)) } else { Fate::Arrives });
        assert!(within(15, &mut leds, || rig.chip.outputs()[..3] == [100, 100, 0]), "{seed}");
        let is_repaired = (0..120).any(|_| run(leds.flush()).is_ok());
        rig.bus.clock().advance(millis(520));
        late_breaths += usize::from(!is_repaired || rig.chip.outputs()[3..] != [100; 3]);
    }
    assert!(late_breaths <= 2, "{late_breaths} of 200");
}

#[test]
fn a_second_loss_of_power_at_any_point_of_a_repair_starts_no_blank_pattern() {
    for second_loss in 0..32 {
        let (rig, cable, mut leds) = status_light();
        lose_power(&cable, &mut leds);
        let mut transfers = 0..;
        cable.set_fate(move || match transfers.next() == Some(second_loss) {
            true => Fate::FailsAndLosesPower(1),
            false => Fate::Arrives,
        });
        // A breath that has begun is at its peak after 0.26 s, and by then 1Bh must hold its times.
        let clock = rig.bus.clock();
        cable.watch(move |chip| {
            clock.advance(millis(260));
            assert!(chip.outputs()[3] == 0 || chip.register(0x1B) == 0x40, "{second_loss}");
        });
        assert!((0..2).any(|_| run(leds.flush()).is_ok()));
        assert_eq!(rig.chip.outputs(), [100, 100, 0, 100, 100, 100], "{second_loss}");
    }
}
