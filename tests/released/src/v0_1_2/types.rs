//! Ways of naming this release's types that a new bound, parameter or variant would break.

use embedded_graphics_core::{draw_target::DrawTarget, pixelcolor::Gray8};
use embedded_hal::{digital, i2c::I2c};
use is31fl::{
    AnyError, Async, Blocking, Error,
    board::*,
    is31fl3723, is31fl3731, is31fl3733, is31fl3733b, is31fl3736, is31fl3737, is31fl3737b,
    is31fl3740, is31fl3741,
    matrix::*,
    scaling::{Scaling, ScalingChip},
    sim,
};

#[test]
fn the_kinds_have_names_and_every_chip_has_a_panel() {
    macro_rules! has_kind {
        ($($chip:ident: $kind:ty),+ $(,)?) => {$(
            let _: fn($chip::Panel<(), Rgb, 2>) -> Panel<$chip::Chip, (), Rgb, 2, Blocking, $kind> =
                |panel| panel;
            let _: Option<$chip::Panel<(), Mono, 1, Async>> = None;
        )+};
    }
    has_kind!(
        is31fl3723: AutoBreath,
        is31fl3733: AutoBreath,
        is31fl3733b: AutoBreath,
        is31fl3736: AutoBreath,
        is31fl3737: AutoBreath,
        is31fl3737b: AutoBreath,
        is31fl3740: AutoBreath,
        is31fl3741: Scaling<is31fl3741::Chip>,
        is31fl3731: is31fl3731::Charlieplexed,
    );
}

fn skip_init<C: AnyMatrix, I: I2c>(i2c: I) -> Driver<C, I, Blocking, C::Kind> {
    let mut leds = Driver::new(i2c, Default::default());
    leds.assume_initialized(Default::default());
    leds
}

fn canvas<C: AnyMatrix, I, M>(
    leds: &mut Driver<C, I, M, C::Kind>,
) -> &mut impl DrawTarget<Color = Gray8, Error = core::convert::Infallible> {
    leds
}

fn dim<C: ScalingChip, I, M>(panel: &mut Panel<C, I, Rgb, 1, M, Scaling<C>>) -> usize {
    panel.fill_scaling([1, 2, 3]);
    panel.unscanned_leds().count()
}

#[test]
fn one_bound_serves_the_new_methods() {
    let mut leds = skip_init::<is31fl3741::Chip, _>(sim::Bus::new());
    assert!(leds.is_initialized() && !leds.needs_flush());
    canvas(&mut leds).clear(Gray8::new(3)).unwrap();
    assert_eq!(leds.get(Led::at::<9, 39>()), 3);
    assert_eq!(dim(&mut Panel::new([leds], products::ADAFRUIT_RGB_13X9)), 0);
}

#[test]
fn the_iterators_of_faults_have_names() {
    type Chip = is31fl3737::Chip;
    let _: for<'a> fn(&'a Faults<Chip>) -> FaultsIter<'a, Chip> = |faults| faults.into_iter();
    let _: for<'a> fn(&'a PanelFaults<Chip, Rgb, 2>) -> PanelFaultsIter<'a, Chip, Rgb, 2> =
        |faults| faults.into_iter();
}

#[test]
fn any_error_can_be_taken_apart_and_made() {
    let error: AnyError<()> =
        Error::<(), digital::ErrorKind>::Pin(digital::ErrorKind::Other).into();
    let AnyError(inner) = error;
    assert_eq!((inner, error), (Error::Pin(digital::ErrorKind::Other), AnyError(inner)));
}

#[test]
fn a_panel_can_be_turned_during_the_build() {
    type Sign = is31fl3741::Panel<sim::Bus, Rgb, 1>;
    const fn sign(bus: sim::Bus) -> Sign {
        let leds = Driver::new(bus, is31fl3741::Address::new(is31fl::Strap::Gnd));
        let mut sign = Panel::new([leds], products::ADAFRUIT_RGB_13X9);
        sign.set_rotation(Rotation::Deg180);
        sign
    }
    assert_eq!(sign(sim::Bus::new()).index_at(0, 0), Some(13 * 9 - 1));
}

#[test]
fn the_simulators_new_errors_can_be_cast_to_numbers() {
    use sim::BusError::*;
    let errors = [ArbitrationLoss, NoAcknowledgeOfData, NoAcknowledgeOfUnknown, Overrun, Other];
    assert_eq!(errors.map(|error| error as u8), [3, 4, 5, 6, 7]);
}
