//! The IS31FL3196A.

use is31fl::is31fl3196a::*;
use smart_leds_trait::{RGB8, SmartLedsWrite};

use crate::{any, keep, opaque::Opaque};

pub fn everything() {
    let mut leds = Is31fl3196a::new(Opaque, any());
    call!(leds:
        set_transport(any()), is_initialized(), needs_flush(), is_shut_down(),
        set(any(), any()), get(any()), fill(any()), set_color(any(), any::<[u8; 3]>()), color(any()),
        set_enabled(any(), any()), is_enabled(any()), set_current(any()), set_audio(any()),
        set_clock_role(any()), set_pattern(any(), any()), is_breathing(any()), set_mark(any()),
        init(any(), &mut Opaque), reset(&mut Opaque), flush(), stage(), restore(), refresh(), shutdown(), wake(),
        hardware_shutdown(&mut Opaque), hardware_wake(&mut Opaque, &mut Opaque),
        assume_initialized(any()), write_register(any(), any()),
        set_color_order(any(), any()), set_gamma(any()), set_white_balance(any()),
        start_breathing(any()), stop_breathing(any()), write(any::<&[RGB8]>().iter().copied()),
    );

    let mut pattern = any::<Pattern>();
    call!(pattern: cycling_colors(), loop_durations());
    keep((RampTime::nearest(any()), HoldTime::nearest(any()), OffTime::nearest(any())));
    keep((OffTime::new(any(), any()), Address::from_7bit(any()), any::<Current>().milliamps()));
}
