//! Everyday programs, which between them use each public path and method that this release added.

use embedded_graphics_core::{pixelcolor::Gray8, prelude::*, primitives::Rectangle};
use embedded_hal::i2c::{Error as _, ErrorKind, NoAcknowledgeSource};
use is31fl::{
    AnyError, Error, ValueError,
    board::*,
    is31fl3196a, is31fl3723, is31fl3731, is31fl3737, is31fl3741, is31fl3746a, layout,
    sim::{self, Bus, BusError, Matrix, Model, Transcript, Transfer},
};

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn a_test_that_skips_init_and_prints_its_transfers() -> Outcome {
    use is31fl3196a::{Channel, Is31fl3196a};
    let bus = Bus::new();
    sim::SixChannel::attach(&bus, 0x64)?;
    Is31fl3196a::new(bus.clone(), Default::default()).init(Default::default(), &mut bus.clock())?;
    bus.take_transcript();

    let mut leds = Is31fl3196a::new(bus.clone(), Default::default());
    leds.assume_initialized(Default::default());
    leds.set(Channel::Out2, 9);
    leds.flush()?;
    let transcript: Transcript = bus.take_transcript();
    let Transfer { address, written, read, error, .. } = transcript.transfers().next().unwrap();
    assert_eq!((*address, &written[..], read.len(), *error), (0x64, &[0x08, 9][..], 0, None));
    assert_eq!((transcript.transfers().len(), transcript.forgotten()), (2, 0));
    assert_eq!(
        transcript.to_string(),
        "Transaction::write(0x64, vec![0x08, 0x09]),\nTransaction::write(0x64, vec![0x10, 0x00]),\n"
    );
    Ok(())
}

#[test]
fn calls_with_and_without_a_pin_in_one_function() {
    fn start(bus: &Bus, chip: &Matrix, rows: u8) -> Result<(), AnyError<BusError>> {
        let mut leds = is31fl3741::Is31fl3741::new(bus.clone(), Default::default());
        leds.hardware_wake(&mut chip.sdb(), &mut bus.clock())?;
        leds.init(is31fl3741::Config::new().with_scanned_rows(rows)?, &mut bus.clock())?;
        Ok(())
    }
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, Model::Is31fl3741, 0x30).unwrap();
    assert_eq!(start(&bus, &chip, 9), Ok(()));
    assert!(matches!(start(&bus, &chip, 10), Err(AnyError(Error::Value(_)))));
    chip.set_connected(false);
    let error: Box<dyn std::error::Error> = start(&bus, &chip, 9).unwrap_err().into();
    assert_eq!(error.to_string(), "I2C transfer failed: NoAcknowledge");
}

#[test]
fn drawing_on_a_bare_driver_and_listing_its_faults() -> Outcome {
    use is31fl3723::{Frame, Is31fl3723, Led};
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, Model::Is31fl3723, 0x50)?;
    let mut leds = Is31fl3723::new(bus.clone(), Default::default());
    leds.init(Default::default(), &mut bus.clock())?;
    leds.set_frame(&const { Frame::from_rows([[7; 16]; 12]) });
    assert_eq!((leds.get(Led::at::<12, 16>()), leds.size()), (7, Size::new(16, 12)));
    leds.clear(Gray8::BLACK)?;
    leds.fill_solid(&Rectangle::new(Point::new(-1, 11), Size::new(3, 3)), Gray8::WHITE)?;
    leds.draw_iter([Pixel(Point::new(2, 0), Gray8::new(9))])?;
    leds.flush()?;
    assert_eq!(chip.lit(), [(1, 3), (12, 1), (12, 2)]);

    chip.set_defect(2, 3, Some(sim::Defect::Open))?;
    let mut found = Vec::new();
    for fault in &leds.detect_faults(&mut bus.clock())? {
        found.push(fault.led);
    }
    assert_eq!(found, [Led::at::<2, 3>()]);
    Ok(())
}

#[test]
fn a_board_that_is_joined_recoloured_and_turned() -> Outcome {
    use is31fl3737::{Address, Chip, Is31fl3737};
    const PAD: Layout<Chip, Rgb, 1> = layout![width: 2;
        Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), Rgb::on_sw(0, Sw([1, 2, 3]), Cs(2)),
    ];
    const PADS: Layout<Chip, Rgb, 2> = layout!(grid: Grid::from_layout(PAD)
        .with_color_order(ColorOrder::Grb)
        .tiled(1, 2)
        .mirrored_horizontally());
    let bus = Bus::new();
    let upper = Matrix::attach(&bus, Model::Is31fl3737, 0x50)?;
    let lower = Matrix::attach(&bus, Model::Is31fl3737, 0x5F)?;
    let addresses = [Address::from_7bit(0x50)?, Address::from_7bit(0x5F)?];
    let mut pads: is31fl3737::Panel<Bus, Rgb, 2> =
        Panel::new(addresses.map(|address| Is31fl3737::new(bus.clone(), address)), PADS);
    pads.set_rotation(Rotation::Deg180);
    pads.init(Default::default(), &mut bus.clock())?;
    assert_eq!([pads.index_at(0, 0), pads.index_at(2, 0)], [Some(3), None]);
    pads.set(3, [255, 0, 0])?;
    pads.flush()?;
    assert_eq!((upper.lit(), lower.lit()), (vec![], vec![(2, 1)]));
    Ok(())
}

#[test]
fn a_panel_of_scaling_chips() -> Outcome {
    use is31fl3741::{Chip, Config, Is31fl3741, PwmFrequency};
    const KEYS: Layout<Chip, Mono, 1> =
        layout![Mono::at(0, Sw(1), Cs(1)), Mono::at(0, Sw(2), Cs(1)), Mono::at(0, Sw(9), Cs(1))];
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, Model::Is31fl3741, 0x30)?;
    let mut keys = Panel::new([Is31fl3741::new(bus.clone(), Default::default())], KEYS);
    keys.init(Config::new().with_scanned_rows(8)?, &mut bus.clock())?;
    keys.set_pwm_frequency(PwmFrequency::Hz900);
    keys.fill_scaling(102);
    keys.set_scaling(1, 51)?;
    assert!(matches!(keys.set_scaling(3, 0), Err(ValueError::LedIndex { .. })));
    keys.set_enabled(1, false)?;
    keys.set_enabled(1, true)?;
    keys.fill(255);
    keys.flush()?;
    assert_eq!([chip.brightness(1, 1)?, chip.brightness(2, 1)?], [102, 51]);
    assert_eq!(keys.unscanned_leds().collect::<Vec<_>>(), [2]);

    chip.set_defect(2, 1, Some(sim::Defect::Open))?;
    let faults = keys.detect_faults(&mut bus.clock())?;
    let mut found = Vec::new();
    for fault in &faults {
        found.push(fault.index);
    }
    assert_eq!((found, faults.is_complete()), (vec![1], false));
    Ok(())
}

#[test]
fn a_chip_that_lost_its_power_comes_back_after_an_error_of_any_kind() -> Outcome {
    for (kind, error) in [
        (ErrorKind::ArbitrationLoss, BusError::ArbitrationLoss),
        (ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data), BusError::NoAcknowledgeOfData),
        (ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown), BusError::NoAcknowledgeOfUnknown),
        (ErrorKind::Overrun, BusError::Overrun),
        (ErrorKind::Other, BusError::Other),
    ] {
        let bus = Bus::new();
        let chip = Matrix::attach(&bus, Model::Is31fl3746a, 0x60)?;
        let mut leds = is31fl3746a::Is31fl3746a::new(bus.clone(), Default::default());
        leds.init(Default::default(), &mut bus.clock())?;
        bus.set_error_kind(kind);
        chip.set_connected(false);
        leds.fill(7);
        assert_eq!((leds.flush(), error.kind()), (Err(Error::Bus(error)), kind));
        chip.power_cycle();
        chip.set_connected(true);
        leds.flush()?;
        assert_eq!(chip.lit().len(), 72);
    }
    Ok(())
}

#[test]
fn the_products_that_were_turned() {
    let (_, led) = products::PIMORONI_KEYBOW_2040.channels(0).unwrap().next().unwrap();
    assert_eq!(led, is31fl3731::Led::at::<8, 9>());
}
