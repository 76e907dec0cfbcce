//! What only the IS31FL3731 has.

use is31fl::is31fl3731::*;

use crate::{any, keep, opaque::Opaque};

pub fn everything() {
    let mut leds = any::<Is31fl3731<Opaque>>();
    call!(leds:
        set_enabled(any(), any()), is_enabled(any()), set_blinking(any(), any()), set_blink_period(any()),
        set_breath(any()), set_audio_input(any()), set_audio_sync(any()),
        set_movie(any()), set_hidden_frame(any()), take_frame_state(),
    );
    keep((
        Movie::timed(any(), any(), any()),
        Movie::audio(any(), any()),
        Movie::still(any(), any()),
    ));
    keep(Frame::from_rows(any()));
}
