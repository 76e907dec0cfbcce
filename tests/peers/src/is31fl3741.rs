//! The crate `is31fl3741`.

use ::is31fl3741::{
    PwmFreq, SwSetting,
    devices::{AdafruitRGB13x9, CALC_PIXEL, LedMatrix},
};
use is31fl::{
    board::{Layout, LedKind, products},
    is31fl3741::{Address, Chip, Config, Is31fl3741, Panel, PwmFrequency},
    sim::{Bus, Matrix, Model},
};

use crate::{board, broken_rules};

fn ours<K: LedKind>(layout: Layout<Chip, K, 1>, config: Config) -> (Matrix, Panel<Bus, K, 1>) {
    let (bus, chip) = board(Model::Is31fl3741, 0x30);
    let mut panel = Panel::new([Is31fl3741::new(bus.clone(), Address::default())], layout);
    panel.init(config, &mut bus.clock()).unwrap();
    (chip, panel)
}

fn framework() -> (Bus, Matrix, LedMatrix<Bus>) {
    let (bus, chip) = board(Model::Is31fl3741, 0x30);
    let mut peer = LedMatrix::new(bus.clone(), CALC_PIXEL);
    peer.setup(&mut bus.clock()).unwrap();
    peer.set_scaling(255).unwrap();
    (bus, chip, peer)
}

#[test]
fn every_colour_of_adafruits_matrix_is_the_same_led() {
    let (our_chip, mut panel) = ours(products::ADAFRUIT_RGB_13X9, Config::new());
    let (bus, chip) = board(Model::Is31fl3741, 0x30);
    let mut peer = AdafruitRGB13x9::configure(bus.clone());
    peer.setup(&mut bus.clock()).unwrap();
    peer.set_scaling(255).unwrap();
    for index in 0..13 * 9 {
        let (x, y) = panel.layout().position(index).unwrap();
        peer.pixel_rgb(x as u8, y as u8, 10, 20, 30).unwrap();
        panel.set(index, [10, 20, 30]).unwrap();
        panel.flush().unwrap();
        assert_eq!((chip.picture(), chip.lit().len()), (our_chip.picture(), 3 * (index + 1)));
    }
    assert_eq!(broken_rules(&bus), []);
}

#[test]
fn every_pixel_of_frameworks_matrix_is_the_same_led() {
    let (our_chip, mut panel) = ours(products::FRAMEWORK_9X34, Config::new());
    let (bus, chip, mut peer) = framework();
    for index in 0..9 * 34 {
        let (x, y) = panel.layout().position(index).unwrap();
        // The maker's firmware draws an image's column `x` there.
        peer.device.pixel(8 - x as u8, y as u8, 10).unwrap();
        panel.set(index, 10).unwrap();
        panel.flush().unwrap();
        assert_eq!((chip.picture(), chip.lit().len()), (our_chip.picture(), index + 1));
    }
    assert_eq!(broken_rules(&bus), []);
}

#[test]
fn the_settings_have_the_same_codes() {
    let config = Config::new().with_global_current(255).with_pwm_frequency(PwmFrequency::Hz1800);
    let (our_chip, _) = ours(products::FRAMEWORK_9X34, config.with_scanned_rows(8).unwrap());
    let (bus, chip, mut peer) = framework();
    peer.device.sw_enablement(SwSetting::Sw1Sw8).unwrap();
    peer.device.set_pwm_freq(PwmFreq::P1k8).unwrap();
    let settings = |chip: &Matrix| [0x00, 0x01, 0x36].map(|at| chip.register(4, at));
    assert_eq!(settings(&chip), settings(&our_chip));
    assert_eq!((peer.device.read_id(), broken_rules(&bus)), (Ok(0x60), vec![]));
}

/// Its write to page 1 is a byte short: the datasheet's last register there is AAh.
#[test]
fn its_fill_matrix_leaves_out_the_last_led() {
    let (_, chip, mut peer) = framework();
    peer.device.fill_matrix(&[7; 351]).unwrap();
    assert_eq!((chip.lit().len(), chip.brightness(9, 39)), (350, Ok(0)));
}
