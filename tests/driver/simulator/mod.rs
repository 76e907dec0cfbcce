//! The simulator's own rules, with raw bytes and no driver. The other tests rely on them.

mod peaks;

use embedded_hal::i2c::{Error, I2c};
use is31fl::sim::*;

use crate::support::{ERROR_KINDS, millis};

fn board(model: Model) -> (Bus, Matrix) {
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, model, 0x50).unwrap();
    (bus, chip)
}

fn write(bus: &mut Bus, page: u8, bytes: &[u8]) {
    for packet in [&[0xFE, 0xC5], &[0xFD, page], bytes] {
        bus.write(0x50, packet).unwrap();
    }
}

fn read(bus: &mut Bus, register: u8) -> u8 {
    let mut value = [0];
    bus.write_read(0x50, &[register], &mut value).unwrap();
    value[0]
}

fn broken_rules(bus: &Bus) -> Vec<Rule> {
    bus.violations().iter().map(|violation| violation.rule).collect()
}

#[test]
fn the_lock_opens_for_one_write() {
    let (mut bus, chip) = board(Model::Is31fl3723);
    bus.write(0x50, &[0xFE, 0xC5]).unwrap();
    assert_eq!(read(&mut bus, 0xFE), 0xC5);
    for packet in [[0xFD, 1], [0xFD, 3], [0x01, 0x42]] {
        bus.write(0x50, &packet).unwrap();
    }
    assert_eq!(chip.register(1, 0x01), Some(0x42));
    assert_eq!(broken_rules(&bus), [Rule::PageLocked]);
}

#[test]
fn light_needs_pwm_an_on_bit_current_and_no_shutdown() {
    let needs: [(u8, &[u8]); 4] =
        [(1, &[0x12, 9, 8]), (0, &[0x02, 0x0C]), (3, &[0x01, 1]), (3, &[0x00, 1])];
    for missing in 0..=needs.len() {
        let (mut bus, chip) = board(Model::Is31fl3723);
        for (_, (page, bytes)) in needs.iter().enumerate().filter(|(index, _)| *index != missing) {
            write(&mut bus, *page, bytes);
        }
        assert_eq!(
            chip.picture()[1][..5],
            if missing == needs.len() { [0, 0, 9, 8, 0] } else { [0; 5] }
        );
    }
}

#[test]
fn the_3737_powers_up_with_garbage() {
    let (mut bus, chip) = board(Model::Is31fl3737);
    write(&mut bus, 0, &[0x00, 0x3F]);
    write(&mut bus, 3, &[0x00, 0x01, 0xFF]);
    assert_eq!(chip.lit().len(), 6);
}

#[test]
fn a_reset_leaves_it_deaf_and_on_no_known_page() {
    let (mut bus, chip) = board(Model::Is31fl3723);
    write(&mut bus, 3, &[0x01, 0x42]);
    read(&mut bus, 0x11);
    bus.write(0x50, &[0xF0, 0x01]).unwrap();
    assert_eq!([0x01, 0xF0].map(|at| chip.register(3, at)), [Some(0); 2]);
    bus.clock().advance(millis(3));
    bus.write(0x50, &[0x01, 0x42]).unwrap();
    assert_eq!(broken_rules(&bus), [Rule::DuringReset, Rule::PageUnknown(0x01)]);
}

#[test]
fn writes_that_the_datasheets_do_not_allow_are_listed() {
    for (page, bytes, rule) in [
        (0, [0x18, 0], Rule::NotWritable(0x18)),
        (1, [0xC0, 0], Rule::NotWritable(0xC0)),
        (1, [0xBE, 1], Rule::ReservedValue(0xBE)),
        (3, [0x11, 0], Rule::NotWritable(0x11)),
        (0, [0x00, 0x40], Rule::ReservedValue(0x00)),
        (1, [0x06, 1], Rule::ReservedValue(0x06)),
        (2, [0x00, 4], Rule::ReservedValue(0x00)),
        (3, [0x00, 0x08], Rule::ReservedValue(0x00)),
        (3, [0x02, 9 << 1], Rule::ReservedValue(0x02)),
        (3, [0x03, 11 << 1], Rule::ReservedValue(0x03)),
        (3, [0x0F, 8], Rule::ReservedValue(0x0F)),
        (3, [0x00, 0b101], Rule::TestConditions),
    ] {
        let (mut bus, _chip) = board(Model::Is31fl3737);
        write(&mut bus, page, &bytes);
        assert_eq!(broken_rules(&bus), [rule]);
    }
}

#[test]
fn reads_that_the_datasheets_do_not_allow_are_listed() {
    let (mut bus, _chip) = board(Model::Is31fl3737);
    read(&mut bus, 0x00);
    bus.write_read(0x50, &[0x18], &mut [0; 2]).unwrap();
    assert_eq!(broken_rules(&bus), [Rule::NotReadable(0x00), Rule::AutoIncrement]);
}

#[test]
fn no_off_time_at_26_khz_is_listed() {
    let (mut bus, _chip) = board(Model::Is31fl3723);
    write(&mut bus, 3, &[0x00, 0b0001_0011]);
    write(&mut bus, 3, &[0x0E, 0]);
    assert_eq!(broken_rules(&bus), [Rule::ZeroOffTime]);
}

#[test]
fn a_defect_is_flagged_only_if_every_condition_is_met() {
    let flags = |on, pwm, current, wait| {
        let (mut bus, chip) = board(Model::Is31fl3737);
        chip.set_defect(1, 1, Some(Defect::Open)).unwrap();
        write(&mut bus, 0, &[0x00, on]);
        write(&mut bus, 1, &[0x00, pwm]);
        write(&mut bus, 3, &[0x00, 0b001, current]);
        write(&mut bus, 3, &[0x00, 0b101]);
        bus.clock().advance(millis(wait));
        write(&mut bus, 0, &[]);
        (read(&mut bus, 0x18), broken_rules(&bus))
    };
    assert_eq!(flags(1, 0xFF, 1, 4), (1, vec![]));
    assert_eq!(flags(0, 0xFF, 1, 4), (0, vec![]));
    assert_eq!(flags(1, 0x00, 1, 4), (0, vec![]));
    assert_eq!(flags(1, 0xFF, 2, 4), (0, vec![Rule::TestConditions]));
    assert_eq!(flags(1, 0xFF, 1, 3).1, [Rule::TestUnfinished]);
}

#[test]
fn a_slave_needs_exactly_one_master() {
    let (mut bus, slave) = board(Model::Is31fl3737);
    write(&mut bus, 0, &[0x00, 1]);
    write(&mut bus, 3, &[0x00, 0b1000_0001, 0xFF]);
    assert_eq!(slave.lit(), []);
    for address in [0x55, 0x5A] {
        Matrix::attach(&bus, Model::Is31fl3737, address).unwrap();
        for packet in [[0xFE, 0xC5], [0xFD, 3], [0x00, 0b0100_0001]] {
            bus.write(address, &packet).unwrap();
        }
        assert_eq!(slave.lit(), [(1, 1)]);
    }
    assert_eq!(broken_rules(&bus), [Rule::TwoMasters]);
}

#[test]
fn a_missing_chip_and_a_failure_report_the_kind_that_was_chosen() {
    let (mut bus, _chip) = board(Model::Is31fl3723);
    for kind in ERROR_KINDS {
        bus.set_error_kind(kind);
        assert_eq!(bus.write(0x51, &[0x00, 1]).map_err(|error| error.kind()), Err(kind));
        bus.fail_at(2);
        assert_eq!(bus.write(0x50, &[0x00, 1]).map_err(|error| error.kind()), Err(kind));
    }
}

#[test]
fn a_failure_lands_the_bytes_up_to_it_and_all_are_counted() {
    let (mut bus, chip) = board(Model::Is31fl3723);
    bus.fail_at(3);
    assert_eq!(bus.write(0x50, &[0x00, 1, 2, 3]), Err(BusError::Injected));
    assert_eq!([0, 1, 2].map(|at| chip.register(0, at).unwrap()), [1, 2, 0]);
    assert_eq!(bus.write(0x51, &[0x00, 1]), Err(BusError::NoAcknowledge));
    read(&mut bus, 0xFE);
    let traffic = bus.take_traffic();
    assert_eq!((traffic.bytes, traffic.transfers), (4 + 1 + 4, 3));
    assert_eq!(bus.clock().now().as_nanos(), 9 * 22_500);
}

#[test]
fn bad_arguments_are_named() {
    let (bus, chip) = board(Model::Is31fl3740);
    assert_eq!(
        Matrix::attach(&bus, Model::Is31fl3737, 0x51).err(),
        Some(AttachError::ImpossibleAddress(0x51))
    );
    assert_eq!(
        Matrix::attach(&bus, Model::Is31fl3737, 0x50).err(),
        Some(AttachError::AddressTaken(0x50))
    );
    assert_eq!(chip.brightness(4, 1).unwrap_err().to_string(), "this chip has no LED at SW4/CS1");
    assert!(chip.iicrst().is_none());
    assert_eq!("3737b".parse(), Ok(Model::Is31fl3737b));
    assert!("37".parse::<Model>().unwrap_err().to_string().contains("IS31FL3740"));
}

#[test]
fn the_six_channel_chip_latches_and_keeps_its_rules() {
    use embedded_hal::digital::OutputPin;

    let mut bus = Bus::new();
    let chip = SixChannel::attach(&bus, 0x64).unwrap();
    for packet in [[0x00, 1].as_slice(), &[0x07, 9, 8]] {
        bus.write(0x64, packet).unwrap();
    }
    assert_eq!(chip.outputs(), [0; 6]);
    for packet in [[0x10, 0], [0x02, 0], [0x01, 0x08], [0x06, 0x16], [0x06, 0x10], [0x04, 0x80]] {
        bus.write(0x64, &packet).unwrap();
    }
    assert_eq!(chip.outputs(), [9, 0, 0, 0, 0, 0]);
    chip.sdb().set_low().unwrap();
    chip.sdb().set_high().unwrap();
    assert_eq!(bus.read(0x64, &mut [0]), Err(BusError::NoAcknowledge));
    bus.set_hertz(1_000_000.try_into().unwrap());
    bus.write(0x64, &[]).unwrap();
    use Rule::*;
    assert_eq!(
        broken_rules(&bus),
        [
            AutoIncrement,
            NotWritable(0x02),
            ReservedValue(0x01),
            ReservedValue(0x06),
            MarkOnSlave,
            BusNotQuiet,
            BusNotQuiet,
            WriteOnly,
            TooFast
        ]
    );
}

#[test]
fn zeros_up_to_bfh_are_taken_where_qmk_writes_them() {
    for model in [Model::Is31fl3736, Model::Is31fl3737] {
        let (mut bus, _chip) = board(model);
        write(&mut bus, 1, &[0; 193]);
        write(&mut bus, 0, &[0; 25]);
        assert_eq!(broken_rules(&bus), []);
    }
}

#[test]
fn a_slave_that_follows_its_master_is_listed_unless_it_was_plugged_in_late() {
    for (is_late, rules) in [(false, vec![Rule::MasterBeforeSlave]), (true, vec![])] {
        let (mut bus, slave) = board(Model::Is31fl3733b);
        let _master = Matrix::attach(&bus, Model::Is31fl3733b, 0x51).unwrap();
        for packet in [[0xFE, 0xC5], [0xFD, 3], [0x00, 0x41]] {
            bus.write(0x51, &packet).unwrap();
        }
        if is_late {
            slave.power_cycle();
        }
        write(&mut bus, 3, &[0x00, 0x81]);
        assert_eq!(broken_rules(&bus), rules);
    }
}
