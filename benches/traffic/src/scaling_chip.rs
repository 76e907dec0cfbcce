//! The wire bytes of an IS31FL3741.

use is31fl::{
    is31fl3741::{Address, Config, Is31fl3741, Led},
    sim::{Bus, Matrix, Model},
};

use crate::cases::{changes::CHANGES, scaling};

pub fn print_cases() {
    for (case, changes) in CHANGES {
        let [before, after] = scaling::pictures(case, changes);
        let (bus, peer_bus) = (Bus::new(), Bus::new());
        let [chip, peer_chip] =
            [&bus, &peer_bus].map(|bus| Matrix::attach(bus, Model::Is31fl3741, 0x30).unwrap());
        let mut leds = Is31fl3741::new(bus.clone(), Address::default());
        leds.init(Config::default(), &mut bus.clock()).unwrap();
        let mut peer = scaling::start_peer(peer_bus.clone(), &mut peer_bus.clock()).unwrap();
        assert!(scaling::show_on_peer(&mut peer, "everything", &before));

        // There and back first, so that the selected page is that of a running animation.
        for picture in [&before, &after, &before, &after] {
            bus.take_traffic();
            leds.set_frame(&scaling::frame_of(picture));
            leds.flush().unwrap();
        }
        peer_bus.take_traffic();
        assert!(scaling::show_on_peer(&mut peer, case, &after));
        for led in Led::all() {
            let shows = |chip: &Matrix| {
                chip.brightness(led.sw(), led.cs()) == Ok(after[scaling::index_of(led)])
            };
            // The peer's `fill_matrix` leaves out the last LED.
            assert!(
                shows(&chip) && (shows(&peer_chip) || led == Led::at::<9, 39>()),
                "{case}: {led} is wrong"
            );
        }
        println!("3741\t{case}\t{}", bus.take_traffic().bytes);
        println!("3741 peer\t{case}\t{}", peer_bus.take_traffic().bytes);
    }
}
