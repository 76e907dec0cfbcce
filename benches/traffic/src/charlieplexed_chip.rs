//! The wire bytes of an IS31FL3731.

use is31fl::{
    is31fl3731::{Address, Config, Is31fl3731},
    sim::{Bus, Matrix, Model},
};

use crate::cases::{changes, charlieplexed};

pub fn print_cases() {
    for (case, changes) in changes::CHANGES {
        let [before, after] = changes::pictures(changes);
        for subject in ["3731", "3731 hidden", "3731 peer"] {
            let bus = Bus::new();
            let chip = Matrix::attach(&bus, Model::Is31fl3731, 0x74).unwrap();
            let mut init = 0;
            if subject == "3731 peer" {
                let mut peer = charlieplexed::start_peer(bus.clone(), bus.clock()).unwrap();
                init += bus.take_traffic().bytes;
                assert!(charlieplexed::show_on_peer(&mut peer, |_| true, &before));
                bus.take_traffic();
                assert!(charlieplexed::show_on_peer(&mut peer, changes, &after));
            } else {
                let mut leds = Is31fl3731::new(bus.clone(), Address::default());
                leds.set_hidden_frame(
                    (subject == "3731 hidden").then(|| Box::leak(Box::default())),
                );
                leds.init(Config::default(), &mut bus.clock()).unwrap();
                init += bus.take_traffic().bytes;
                // The hidden frame lacks two steps of an animation, which here change the same LEDs.
                let earlier =
                    core::array::from_fn(|index| before[index] - u8::from(changes(index)));
                for picture in [&earlier, &before, &after] {
                    bus.take_traffic();
                    leds.set_frame(&charlieplexed::frame_of(picture));
                    leds.flush().unwrap();
                }
            }
            assert_eq!(chip.picture().concat(), after[..144], "{subject} shows a wrong picture");
            println!("{subject}\tinit\t{init}\n{subject}\t{case}\t{}", bus.take_traffic().bytes);
        }
    }
}
