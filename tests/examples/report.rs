//! `bringup report`, on simulated chips that behave each way.

#[path = "../../tools/bringup/report/mod.rs"]
mod experiments;

use std::time::Duration;

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use is31fl::sim::{Bus, Defect, Matrix, Model, Rule};

use crate::assert_has;

/// A way in which a real chip might differ from the simulator.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Quirk {
    None,
    ReadsAsZero(u8),
    LockNeverCloses,
    WritesCloseTheLock,
    ReadsIncrement,
    ResetTakesNoTime,
    ResetTakes8Ms,
    TestsDarkLeds,
    TestsOnlyDarkLeds,
    NoBreathInterrupt,
    BreathOutlastsShutdown,
    WriteRestartsBreath(u8),
    LatchRestartsFinishedBreath,
    BreathBitNeedsNoEdge,
    MovieEndsOnItsLastFrame,
    AnyModeWriteReplays,
    PictureModeIsIgnored,
}

struct Quirky {
    bus: Bus,
    chip: Matrix,
    quirk: Quirk,
    page: u8,
    busy_until: Duration,
}

impl Quirky {
    fn put(&mut self, address: u8, register: u8, mut value: u8) -> Result<(), ErrorKind> {
        let send =
            |bytes: [u8; 2]| self.bus.clone().write(address, &bytes).map_err(|_| ErrorKind::Other);
        let restart = || [[0x00, 0b01], [0x00, 0b11], [0x0E, 0]].into_iter().try_for_each(send);
        let loops_done = self.chip.loops_done().map(|[abm1, ..]| abm1);
        match (self.quirk, self.page, register, value) {
            (_, _, 0xFD, page) => self.page = page,
            (Quirk::WritesCloseTheLock, _, ..0xFD, _) => send([0xFE, 0])?,
            (Quirk::TestsDarkLeds, 1, ..0xC0, _) => value |= 1,
            (Quirk::TestsOnlyDarkLeds, 1, ..0xC0, _) => value = !value,
            (Quirk::NoBreathInterrupt, _, 0xF0, _) => value &= !0b100,
            (Quirk::BreathOutlastsShutdown, 3, 0x00, 0b10) => value = 0b11,
            (Quirk::WriteRestartsBreath(at), 3, ..) if at == register && loops_done.is_some() => {
                restart()?;
            }
            (Quirk::LatchRestartsFinishedBreath, 3, 0x0E, _) if loops_done == Some(1) => restart()?,
            (Quirk::BreathBitNeedsNoEdge, 3, 0x00, 0b11) => send([0x00, 0b01])?,
            (Quirk::AnyModeWriteReplays, 0x0B, 0x00, _) => send([0x00, 0])?,
            (Quirk::PictureModeIsIgnored, 0x0B, 0x00, 0) => return Ok(()),
            _ => {}
        }
        send([register, value])
    }

    fn get(&mut self, address: u8, register: u8, values: &mut [u8]) -> Result<(), ErrorKind> {
        let length = if self.quirk == Quirk::ReadsIncrement { 1 } else { values.len() };
        for (values, register) in values.chunks_mut(length).zip(register..=0xFF) {
            self.bus.write_read(address, &[register], values).map_err(|_| ErrorKind::Other)?;
        }
        let clock = self.bus.clock();
        match (self.quirk, self.page, register) {
            (Quirk::ReadsAsZero(dead), ..) if dead == register => values[0] = 0,
            (Quirk::LockNeverCloses, _, 0xFE) => values[0] = 0xC5,
            (Quirk::ResetTakesNoTime, 3, 0x11) => clock.advance(Duration::from_millis(3)),
            (Quirk::ResetTakes8Ms, 3, 0x11) => {
                self.busy_until = clock.now() + Duration::from_millis(8)
            }
            (Quirk::MovieEndsOnItsLastFrame, _, 0x07) => values[0] |= 7,
            _ => {}
        }
        Ok(())
    }
}

impl ErrorType for Quirky {
    type Error = ErrorKind;
}

impl I2c for Quirky {
    fn transaction(&mut self, address: u8, steps: &mut [Operation]) -> Result<(), ErrorKind> {
        match steps {
            _ if self.bus.clock().now() < self.busy_until => Err(ErrorKind::Other),
            [Operation::Write([register, value])] => self.put(address, *register, *value),
            [Operation::Write([register]), Operation::Read(values)] => {
                self.get(address, *register, values)
            }
            _ => panic!("not one register: {steps:?}"),
        }
    }
}

fn board(model: Model) -> (Bus, Matrix, u8) {
    let bus = Bus::new();
    let attach = |address| Some((Matrix::attach(&bus, model, address).ok()?, address));
    let (chip, address) = (0..0x80).find_map(attach).unwrap();
    chip.set_defect(2, 3, Some(Defect::Open)).unwrap();
    chip.set_defect(3, 1, Some(Defect::Short)).unwrap();
    (bus, chip, address)
}

fn report(model: Model, quirk: Quirk) -> String {
    let (bus, chip, address) = board(model);
    let clock = bus.clock();
    experiments::run(
        model,
        address,
        Quirky { bus, chip, quirk, page: 0, busy_until: Duration::ZERO },
        clock,
    )
}

#[test]
fn each_experiment_tells_both_behaviours_apart() {
    use {Model::*, Quirk::*};
    const NO: &str = "no  <-- DIFFERS";
    let found = |dark, lit| {
        format!("{dark} open and {dark} short at PWM 00h; {lit} open and {lit} short at FFh")
    };
    let (usual_faults, same_faults) = (&*found(0, 1), &*found(1, 1));
    let fewer_faults = &*(found(1, 0) + "  <-- DIFFERS");
    let (reset, usual_reset) = ("take a write?", "after a pause of 3 ms");
    let (running, finished) = ("restart or stop a breath?", "start a finished one again?");
    let [patterns, configuration, latch, together] =
        ["the patterns", "the configuration", "0Eh", "only all three together"]
            .map(|cause| format!("yes: {cause}  <-- DIFFERS"));
    let no_interrupt = "cannot tell without the interrupt";
    for (model, quirk, question, usual, quirky) in [
        (Is31fl3737, ReadsAsZero(0xFE), "read back a C5h?", "yes", NO),
        (
            Is31fl3741,
            ReadsAsZero(0xFE),
            reset,
            usual_reset,
            "after a pause of 0 ms, by its acknowledgement alone",
        ),
        (Is31fl3743a, WritesCloseTheLock, "other transfers?", "yes", NO),
        (Is31fl3733, LockNeverCloses, "clear it?", "yes", NO),
        (Is31fl3736, ResetTakesNoTime, reset, usual_reset, "after a pause of 0 ms"),
        (Is31fl3740, ResetTakes8Ms, reset, usual_reset, "after a pause of 10 ms  <-- DIFFERS"),
        (Is31fl3737b, TestsDarkLeds, "test report?", usual_faults, same_faults),
        (Is31fl3733b, TestsOnlyDarkLeds, "test report?", usual_faults, fewer_faults),
        (Is31fl3723, ReadsIncrement, "auto-increment?", "no", "yes"),
        (Is31fl3746a, ReadsIncrement, "auto-increment?", "no", "yes"),
        (Is31fl3731, ReadsIncrement, "auto-increment?", "no", "yes"),
        (Is31fl3746a, ReadsAsZero(0xFC), "in FCh?", "A0h", "00h"),
        (Is31fl3723, NoBreathInterrupt, "its interrupt?", "yes", NO),
        (Is31fl3723, BreathOutlastsShutdown, "in between?", "no", "yes"),
        (Is31fl3723, WriteRestartsBreath(0x05), running, "no", &patterns),
        (Is31fl3733, WriteRestartsBreath(0x05), finished, "no", &patterns),
        (Is31fl3736, WriteRestartsBreath(0x00), running, "no", &configuration),
        (Is31fl3737, WriteRestartsBreath(0x00), finished, "no", &configuration),
        (Is31fl3740, WriteRestartsBreath(0x0E), running, "no", &latch),
        (Is31fl3737, LatchRestartsFinishedBreath, running, "no", "no"),
        (Is31fl3737, LatchRestartsFinishedBreath, finished, "no", &latch),
        (Is31fl3737b, BreathBitNeedsNoEdge, running, "no", &configuration),
        (Is31fl3733b, BreathBitNeedsNoEdge, finished, "no", &together),
        (Is31fl3723, NoBreathInterrupt, running, "no", no_interrupt),
        (Is31fl3723, NoBreathInterrupt, finished, "no", no_interrupt),
        (Is31fl3731, ReadsAsZero(0x0C), "setting read back?", "yes", NO),
        (Is31fl3731, MovieEndsOnItsLastFrame, "the first frame?", "yes", NO),
        (Is31fl3731, AnyModeWriteReplays, "written again?", "no", "yes"),
        (Is31fl3731, PictureModeIsIgnored, "picture mode?", "yes", NO),
    ] {
        for (quirk, answer) in [(None, usual), (quirk, quirky)] {
            let report = report(model, quirk);
            assert_has(&report, &[&format!("{question}\n  found:   {answer}\n  assumed: ")]);
            assert_has(&report, &[&format!("differ: {}.", report.matches("DIFFERS").count())]);
        }
    }
}

#[test]
fn the_experiments_are_dim_and_quick_and_write_nothing_that_a_datasheet_forbids() {
    for model in Model::of_every_kind() {
        let (bus, chip, address) = board(model);
        bus.watch_peaks();
        let report = experiments::run(model, address, bus.clone(), bus.clock());
        let glow = match model {
            Model::Is31fl3731 => 0.0,
            Model::Is31fl3743a | Model::Is31fl3746a => 15.0 / 255.0,
            _ => 1.0 / 255.0,
        };
        for (row, sw) in chip.picture().iter().zip(1..) {
            assert!(
                (1..=row.len() as u8).all(|cs| chip.peak_light(sw, cs).unwrap() <= glow),
                "{model}"
            );
        }
        assert!(!chip.is_running() && bus.clock().now() < Duration::from_secs(10), "{model}");
        let mut broken = bus.violations();
        broken
            .retain(|violation| !matches!(violation.rule, Rule::DuringReset | Rule::AutoIncrement));
        assert_eq!(broken, [], "{model}");
        assert_eq!(report.contains("1 open and 1 short at FFh"), glow > 0.0, "{report}");
    }
}

#[test]
fn flags_that_are_all_alike_settle_nothing() {
    let bus = Bus::new();
    Matrix::attach(&bus, Model::Is31fl3737, 0x50).unwrap();
    let report = experiments::run(Model::Is31fl3737, 0x50, bus.clone(), bus.clock());
    assert_has(&report, &["auto-increment?\n  found:   cannot tell"]);
}

#[test]
fn a_bus_error_spoils_only_its_own_experiment() {
    let (bus, chip, address) = board(Model::Is31fl3723);
    bus.fail_at(2);
    let report = experiments::run(Model::Is31fl3723, address, bus.clone(), bus.clock());
    assert_has(&report, &["C5h?\n  found:   a bus error", "differ: 1. The chip is shut down."]);

    chip.set_connected(false);
    let report = experiments::run(Model::Is31fl3723, address, bus.clone(), bus.clock());
    assert_has(&report, &["differ: 10. The chip could not be shut down"]);
}
