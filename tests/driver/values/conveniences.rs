//! Constant frames, loops over faults, and drawing on a bare driver.

use is31fl::{
    board::{Grid, Layout, Mono},
    is31fl3731, is31fl3736, is31fl3737, is31fl3740, is31fl3741, is31fl3743a, layout,
    sim::Defect,
};

use crate::support::{Rig, picture_of};

const fn numbered<const WIDTH: usize, const HEIGHT: usize>() -> [[u8; WIDTH]; HEIGHT] {
    let (mut rows, mut index) = ([[0; WIDTH]; HEIGHT], 0);
    while index < WIDTH * HEIGHT {
        rows[index / WIDTH][index % WIDTH] = 1 + (index % 251) as u8;
        index += 1;
    }
    rows
}

#[test]
fn a_constant_frame_has_its_rows_on_every_wiring() {
    macro_rules! check {
        ($($chip:ident $width:literal x $height:literal),+) => {$(
            let frame = const { $chip::Frame::from_rows(numbered()) };
            assert_eq!(picture_of::<$chip::Chip>(&frame), numbered::<$width, $height>());
            assert_eq!(frame, $chip::Frame::from_fn(|led| frame.get(led)));
        )+};
    }
    check!(is31fl3731 16 x 9, is31fl3736 8 x 12, is31fl3737 12 x 12, is31fl3740 4 x 3);
    check!(is31fl3741 39 x 9, is31fl3743a 18 x 11);
}

#[test]
fn a_loop_gives_every_fault_in_order() {
    const SIGN: Layout<is31fl3737::Chip, Mono, 1> = layout!(grid: Grid::mono::<is31fl3737::Chip>());
    let rig = Rig::new::<is31fl3737::Chip>();
    for (sw, cs, defect) in [(1, 1, Defect::Short), (1, 12, Defect::Open), (12, 12, Defect::Open)] {
        rig.chip.set_defect(sw, cs, Some(defect)).unwrap();
    }
    let mut leds = is31fl3737::Is31fl3737::new(rig.bus.clone(), Default::default());
    leds.init(Default::default(), &mut rig.bus.clock()).unwrap();
    let mut found = Vec::new();
    for fault in &leds.detect_faults(&mut rig.bus.clock()).unwrap() {
        found.push(fault.to_string());
    }
    assert_eq!(found, ["SW1/CS1 short", "SW1/CS12 open", "SW12/CS12 open"]);

    let mut sign = is31fl3737::Panel::new([leds], SIGN);
    sign.init(Default::default(), &mut rig.bus.clock()).unwrap();
    let faults = sign.detect_faults(&mut rig.bus.clock()).unwrap();
    assert_eq!((&faults).into_iter().map(|fault| fault.index).collect::<Vec<_>>(), [0, 11, 143]);
}

#[cfg(feature = "embedded-graphics")]
#[test]
fn a_bare_driver_can_be_drawn_on() {
    use embedded_graphics::{pixelcolor::Gray8, prelude::*, primitives::Rectangle};

    let rig = Rig::new::<is31fl3740::Chip>();
    let mut leds = is31fl3740::Is31fl3740::new(rig.bus.clone(), Default::default());
    leds.init(Default::default(), &mut rig.bus.clock()).unwrap();
    leds.fill_solid(&Rectangle::new(Point::new(2, -1), Size::new(300, 2)), Gray8::new(9)).unwrap();
    leds.flush().unwrap();
    assert_eq!((leds.size(), rig.chip.lit()), (Size::new(4, 3), vec![(1, 3), (1, 4)]));
}

#[cfg(feature = "defmt")]
#[test]
fn drivers_panels_and_buses_can_be_logged() {
    use embedded_hal::i2c::ErrorKind;
    use is31fl::{
        AnyError,
        board::{EitherBus, MixedBus},
        is31fl3196a::Is31fl3196a,
        sim::Bus,
    };

    fn is_logged<T: defmt::Format>() {}
    is_logged::<(is31fl3741::Is31fl3741<Bus>, Is31fl3196a<Bus>, is31fl3737::Panel<Bus, Mono, 2>)>();
    is_logged::<(EitherBus<u8, u8>, MixedBus<u8, u8>, AnyError<ErrorKind>)>();
}
