//! What programs need to be tested against embedded-hal-mock.

use std::fmt::Debug;

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use is31fl::{
    address::Address,
    board::{Cs, Layout, Mono, Panel, Sw},
    is31fl3196a::{self, Channel, Is31fl3196a},
    is31fl3737::{self, Is31fl3737},
    layout,
    matrix::{AnyMatrix, ClockRole, Driver, Led},
    sim::{Bus, Matrix, Transcript},
};

use super::mode::{Mode, new, run};
use crate::support::{AtCurrent, Rig, busy_frame, dice};

type Leds<C> = Driver<C, Bus, Mode, <C as is31fl::matrix::Pinout>::Kind>;

/// The transfers of `calls` after `init`, and after `assume_initialized` on a chip that has had it.
fn assert_same<T>(start: impl Fn(bool) -> (Bus, T), calls: impl Fn(&mut T, u64) -> Box<dyn Debug>) {
    for seed in 0..12 {
        let [real, assumed] = [false, true].map(|is_assumed| {
            let (bus, mut subject) = start(is_assumed);
            bus.take_transcript();
            (format!("{:?}", calls(&mut subject, seed)), bus.take_transcript())
        });
        assert_ne!(real.1, Transcript::default());
        assert_eq!(real, assumed, "seed {seed}");
    }
}

fn a_driver_sends_what_it_would_after_init<C: AnyMatrix<Config: AtCurrent>>() {
    let start = |is_assumed| {
        let bus = Rig::new::<C>().bus.clone();
        let mut leds = new!(Leds<C>, bus.clone(), Default::default());
        run(leds.init(AtCurrent::at(77), &mut bus.clock())).unwrap();
        if is_assumed {
            leds = new!(Leds<C>, bus.clone(), Default::default());
            leds.fill(9);
            bus.take_traffic();
            leds.assume_initialized(AtCurrent::at(77));
            assert_eq!((bus.take_traffic().bytes, leds.needs_flush()), (0, false));
        }
        (bus, leds)
    };
    assert_same(start, |leds, seed| {
        match seed % 4 {
            0 => run(leds.shutdown()).unwrap(),
            1 => leds.refresh(),
            2 => leds.set_frame(&busy_frame(1)),
            _ => {}
        }
        leds.set(Led::all().nth(dice(seed)(Led::<C>::COUNT)).unwrap(), 200);
        Box::new((run(leds.flush_slice(9 + seed as usize)), run(leds.flush())))
    });
}

fn assert_panels_agree<C: AnyMatrix>(config: C::Config) {
    let layout: Layout<C, Mono, 2> =
        layout![Mono::at(1, Sw(3), Cs(4)), Mono::at(0, Sw(1), Cs(1)), Mono::at(0, Sw(2), Cs(2))];
    let start = |is_assumed| {
        let (bus, addresses): (_, Vec<_>) = (Bus::new(), Address::all().take(2).collect());
        for &address in &addresses {
            Matrix::attach(&bus, C::PART.parse().unwrap(), address).unwrap();
        }
        let panel =
            || Panel::new([0, 1].map(|chip| new!(Leds<C>, bus.clone(), addresses[chip])), layout);
        let mut keys = panel();
        run(keys.init(config, &mut bus.clock())).unwrap();
        if is_assumed {
            keys = panel();
            keys.assume_initialized(config);
        }
        (bus, keys)
    };
    assert_same(start, |keys, seed| {
        match seed % 4 {
            0 => keys.set_power_limit(is31fl::matrix::ExternalResistor::ohms::<20_000>(), 3),
            1 => keys.set_global_current(5),
            2 => keys.set_enabled(1, false).unwrap(),
            _ => {}
        }
        keys.fill(200);
        Box::new((run(keys.flush_slice(9 + seed as usize)), run(keys.flush())))
    });
}

fn a_panel_sends_what_it_would_after_init<C: AnyMatrix<Config: AtCurrent>>() {
    assert_panels_agree::<C>(AtCurrent::at(77));
}

on_every_matrix!(a_driver_sends_what_it_would_after_init, a_panel_sends_what_it_would_after_init);

#[test]
fn a_panel_with_a_clock_master_sends_what_it_would_after_init() {
    assert_panels_agree::<is31fl3737::Chip>(
        is31fl3737::Config::new().with_clock_role(ClockRole::Master),
    );
    let config = is31fl::is31fl3743a::Config::new().with_clock_role(ClockRole::Master);
    assert_panels_agree::<is31fl::is31fl3743a::Chip>(config);
}

#[test]
fn an_is31fl3196a_needs_only_the_transfers_under_test() {
    let i2c = Mock::new(&[
        Transaction::write(0x64, vec![0x08, 200]),
        Transaction::write(0x64, vec![0x10, 0]),
    ]);
    let mut leds = new!(Is31fl3196a<Mock, Mode>, i2c, Default::default());
    leds.assume_initialized(is31fl3196a::Config::default());
    leds.set(Channel::Out2, 200);
    run(leds.flush()).unwrap();
    leds.release().done();
}

#[test]
fn a_transcript_is_the_code_of_a_mock_that_passes() {
    // Each line is both compiled and compared as text.
    macro_rules! pasted {
        ($($line:expr,)+) => { ([$($line),+], concat!($(stringify!($line), ","),+)) };
    }
    #[rustfmt::skip]
    let (expectations, text) = pasted![
        Transaction::write(0x50, vec![0xFE, 0xC5]),
        Transaction::write(0x50, vec![0xFD, 0x01]),
        Transaction::write(0x50, [vec![0x00], vec![0x07; 14], vec![0x00, 0x00, 0x01]].concat()),
        Transaction::write_read(0x50, vec![0xF1], vec![0x00]),
        Transaction::write(0x50, vec![0x10, 0x02]).with_error(embedded_hal::i2c::ErrorKind::NoAcknowledge(embedded_hal::i2c::NoAcknowledgeSource::Address)),
    ];
    fn calls<I: super::mode::I2c>(i2c: I, unplug: impl FnOnce()) {
        let mut leds = new!(is31fl::is31fl3733::Is31fl3733<I, Mode>, i2c, Default::default());
        leds.assume_initialized(Default::default());
        Led::all().take(14).for_each(|led| leds.set(led, 7));
        leds.set(Led::at::<2, 1>(), 1);
        run(leds.flush()).unwrap();
        run(leds.take_interrupts()).unwrap();
        unplug();
        leds.set(Led::at::<2, 1>(), 2);
        assert!(run(leds.flush()).is_err());
    }
    let rig = Rig::new::<is31fl::is31fl3733::Chip>();
    calls(rig.bus.clone(), || rig.chip.set_connected(false));
    let transcript = rig.bus.take_transcript();
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(squeezed(&transcript.to_string()), squeezed(text));
    assert_eq!(
        transcript.to_string().lines().next(),
        Some("Transaction::write(0x50, vec![0xFE, 0xC5]),")
    );
    assert!(matches!(
        transcript.transfers().last().unwrap().error,
        Some(ErrorKind::NoAcknowledge(_))
    ));
    assert_eq!(rig.bus.take_transcript().to_string(), "");

    let mut mock = Mock::new(&expectations);
    calls(mock.clone(), || ());
    mock.done();
}

#[test]
fn a_transcript_keeps_only_the_last_transfers() {
    let rig = Rig::new::<is31fl3737::Chip>();
    let mut leds = new!(Is31fl3737<Bus, Mode>, rig.bus.clone(), Default::default());
    (0..10_003).for_each(|_| run(leds.probe()).unwrap());
    let transcript = rig.bus.take_transcript();
    assert_eq!((transcript.transfers().len(), transcript.forgotten()), (10_000, 3));
    assert!(transcript.to_string().starts_with("// 3 earlier transfers were not kept.\n"));
}
