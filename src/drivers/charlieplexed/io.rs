//! Reading the frame state.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    drivers::{
        charlieplexed::{
            map::{Charlieplexed, Chip, FRAMES, field, page, register},
            movie::FrameState,
        },
        paged::Driver,
    },
    error::Error,
};

impl<I2C: I2c> Driver<Chip, I2C, Mode, Charlieplexed> {
    io_fn!(
        /// Reads which frame is showing, and whether a movie has ended. The chip forgets the latter.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). A read that fails or is cancelled at its last byte loses the
        /// end of a movie.
        pub async fn take_frame_state(&mut self) -> Result<FrameState, Error<I2C::Error>> {
            self.require_init()?;
            let bits = wait!(self.read_register(page::FUNCTION, register::FRAME_STATE))?;
            Ok(FrameState {
                frame: (bits % FRAMES).checked_sub(self.state.first_page()),
                has_finished: bits & field::FINISHED != 0,
            })
        }
    );
}
