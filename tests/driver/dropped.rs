//! Futures that end badly in ways that the sweeps of the `io` tests do not reach.

use std::{
    cell::RefCell,
    future::pending,
    rc::Rc,
    task::{Context, Waker},
};

use embedded_hal::i2c::{ErrorType, Operation};
use embedded_hal_async::i2c::I2c;
use is31fl::{
    Async,
    is31fl3737::{Chip, Config, Is31fl3737, Led},
    matrix::{LedMode, PatternSlot},
    sim::{Bus, BusError, Habit},
};

use crate::support::{
    Rig,
    asynch::{poll_times, run},
    busy_frame, picture_of,
};

fn started<B: I2c>(rig: &Rig, i2c: B) -> Is31fl3737<B, Async> {
    let mut leds = Is31fl3737::new_async(i2c, Default::default());
    run(leds.init(Config::default(), &mut rig.bus.clock())).unwrap();
    leds.set_frame(&busy_frame(0));
    run(leds.flush()).unwrap();
    leds
}

#[test]
fn each_habit_spoils_the_next_write_in_its_own_way() {
    for (habit, registers) in [
        (Habit::Aborts, [1, 0, 0, 0, 9]),
        (Habit::LeavesOpen, [1, 4, 9, 0, 0]),
        (Habit::FinishesAlone, [1, 2, 3, 0, 0]),
        (Habit::ReadsLate, [1, 0, 0, 0, 0]),
    ] {
        let mut rig = Rig::new::<Chip>();
        for packet in [&[0xFE, 0xC5][..], &[0xFD, 1], &[0, 0, 0, 0, 0, 0]] {
            run(rig.bus.write(0x50, packet)).unwrap();
        }
        rig.bus.set_habit(habit);
        rig.bus.stall_at(2);
        let write = rig.bus.write(0x50, &[0, 1, 2, 3]);
        assert_eq!(poll_times(write, 9), None);
        run(rig.bus.write(0x50, &[4, 9])).unwrap();
        assert_eq!([0, 1, 2, 3, 4].map(|at| rig.chip.register(1, at).unwrap()), registers);
    }
}

#[test]
fn a_forgotten_flush_leaves_the_image_as_it_was() {
    let rig = Rig::new::<Chip>();
    let mut leds = started(&rig, rig.bus.clone());
    let mut expected = busy_frame::<Chip>(0);
    expected.set(Led::at::<12, 12>(), 255);
    leds.set_frame(&expected);
    rig.bus.stall_at(1);
    let mut flush = Box::pin(leds.flush());
    assert!(flush.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    std::mem::forget(flush);

    assert_eq!(leds.frame(), expected);
    expected.set(Led::at::<12, 11>(), 3);
    leds.set(Led::at::<12, 11>(), 3);
    run(leds.restore()).unwrap();
    assert_eq!(rig.chip.picture(), picture_of(&expected));
}

#[test]
fn a_timeout_of_60_bytes_still_gets_there() {
    for &habit in Habit::ALL {
        let rig = Rig::new::<Chip>();
        let mut leds = started(&rig, rig.bus.clone());
        rig.bus.set_habit(habit);
        leds.set_frame(&busy_frame(1));
        leds.set_modes(Led::all(), LedMode::Breath(PatternSlot::Abm1));
        let is_finished = |_| {
            rig.bus.stall_at(60);
            poll_times(leds.flush(), 9).is_some()
        };
        assert!((0..100).any(is_finished), "{habit:?}");
        assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<Chip>(1)), "{habit:?}");
        assert_eq!(rig.chip.register(2, 0xBD), Some(1));
    }
}

/// Drops a flush at wire byte `byte`.
fn drop_flush(rig: &Rig, leds: &mut Is31fl3737<Bus, Async>, byte: usize) {
    rig.bus.stall_at(byte);
    assert_eq!(poll_times(leds.flush(), 9), None);
    rig.bytes();
}

#[test]
fn writes_are_short_after_a_drop_and_long_again_once_the_chip_is_right() {
    let rig = Rig::new::<Chip>();
    let mut leds = started(&rig, rig.bus.clone());
    leds.fill(200);
    drop_flush(&rig, &mut leds, 5);
    let longest_writes = [201, 202].map(|brightness| {
        leds.fill(brightness);
        run(leds.flush()).unwrap();
        rig.bus.take_traffic().longest_write
    });
    // The last LED is at BDh.
    assert_eq!(longest_writes, [1 + 16, 1 + 0xBE]);
}

#[test]
fn the_dummy_write_counts_towards_a_slice() {
    let rig = Rig::new::<Chip>();
    let mut leds = started(&rig, rig.bus.clone());
    leds.fill(200);
    drop_flush(&rig, &mut leds, 5);
    run(leds.flush_slice(14)).unwrap();
    assert_eq!(rig.bytes(), 14);
}

#[test]
fn only_a_drop_with_a_temporary_buffer_has_everything_sent_again() {
    // Byte 7 is the first register number after the page select.
    for (modes, is_all_sent) in [(1, false), (2, true), (6, true)] {
        let rig = Rig::new::<Chip>();
        let mut leds = started(&rig, rig.bus.clone());
        leds.set_modes(Led::all().take(modes), LedMode::Breath(PatternSlot::Abm1));
        drop_flush(&rig, &mut leds, 7);
        run(leds.flush()).unwrap();
        assert_eq!(rig.bytes() > 2 * 144, is_all_sent, "{modes}");
    }
    // A test selects a page, sets the current, selects another, and fills the LEDs that are dark.
    for (dark, is_all_sent) in [(1, false), (2, true), (6, true)] {
        let rig = Rig::new::<Chip>();
        let mut leds = started(&rig, rig.bus.clone());
        leds.fill(255);
        Led::all().take(dark).for_each(|led| leds.set(led, 0));
        run(leds.flush()).unwrap();
        rig.bus.stall_at(16);
        assert!(poll_times(leds.detect_faults(&mut rig.bus.clock()), 9).is_none());
        rig.bytes();
        run(leds.flush()).unwrap();
        assert_eq!(rig.bytes() > 2 * 144, is_all_sent, "{dark}");
    }
}

/// What a [`Hal`] does with the write that is dropped.
#[derive(Clone, Copy, Debug)]
enum Quirk {
    /// DMA reads the whole buffer at the next write, which is lost.
    ReadsTheBufferLate,
    /// All of it is sent but the stop condition.
    SendsNoStop,
}

/// A HAL with habits that the simulated bus cannot have.
struct Hal {
    bus: Bus,
    quirk: Quirk,
    writes_before_drop: Rc<RefCell<Option<usize>>>,
    dropped: Option<(*const [u8], Vec<u8>)>,
}

impl ErrorType for Hal {
    type Error = BusError;
}

impl I2c for Hal {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        let [Operation::Write(bytes)] = operations else {
            return self.bus.transaction(address, operations).await;
        };
        if let Some((buffer, copy)) = self.dropped.take() {
            return match self.quirk {
                #[expect(unsafe_code, reason = "this is what the DMA engine does")]
                // SAFETY: the test is that the buffer lies in the driver, which has not moved.
                Quirk::ReadsTheBufferLate => self.bus.write(address, unsafe { &*buffer }).await,
                Quirk::SendsNoStop => self.bus.write(address, &[&copy, *bytes].concat()).await,
            };
        }
        if self.writes_before_drop.replace_with(|left| left.and_then(|left| left.checked_sub(1)))
            == Some(0)
        {
            self.dropped = Some((*bytes, bytes.to_vec()));
            pending::<()>().await;
        }
        self.bus.write(address, bytes).await
    }
}

#[test]
fn a_buffer_outlasts_its_future_and_a_write_may_spill() {
    for quirk in [Quirk::ReadsTheBufferLate, Quirk::SendsNoStop] {
        let is_dropped = |write: &usize| {
            let (rig, writes_before_drop) = (Rig::new::<Chip>(), Rc::new(RefCell::new(None)));
            let hal = Hal {
                bus: rig.bus.clone(),
                quirk,
                writes_before_drop: writes_before_drop.clone(),
                dropped: None,
            };
            let mut leds = started(&rig, hal);
            Led::all().skip(3).take(40).for_each(|led| leds.set(led, 200));
            leds.set_global_current(77);
            leds.set_enabled(Led::at::<9, 1>(), false);
            writes_before_drop.replace(Some(*write));
            let is_dropped = poll_times(leds.flush(), 9).is_none();
            run(leds.flush()).unwrap();

            let mut expected = leds.frame();
            expected.set(Led::at::<9, 1>(), 0);
            assert_eq!(rig.chip.picture(), picture_of(&expected), "{quirk:?} {write}");
            assert_eq!(rig.chip.register(3, 0x01), Some(77), "{quirk:?} {write}");
            // With no stop after the unlock, nothing can keep a byte out of FFh.
            assert!(
                rig.bus
                    .violations()
                    .iter()
                    .all(|it| it.rule == is31fl::sim::Rule::NotWritable(0xFF))
            );
            std::mem::forget(rig);
            is_dropped
        };
        assert_eq!((0..).take_while(is_dropped).count(), 7);
    }
}
