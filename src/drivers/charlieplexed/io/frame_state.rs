//! Reading the frame state.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::{
    Error,
    drivers::charlieplexed::{
        Driver, FrameState,
        map::{FRAMES, field, page, register},
    },
    registers::OpenPages,
};

impl<I2C: I2c> Driver<I2C, Mode> {
    io_fn!(
        /// Reads which frame is showing, and whether a movie has ended. The chip forgets the latter.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). A read that fails or is cancelled at its last byte loses the
        /// end of a movie.
        pub async fn take_frame_state(&mut self) -> Result<FrameState, Error<I2C::Error>> {
            self.require_init()?;
            wait!(self.tidy());
            let read = wait!(self.link.read::<OpenPages>(page::FUNCTION, register::FRAME_STATE));
            let bits = read.map_err(Error::Bus)?;
            Ok(FrameState {
                frame: (bits % FRAMES).checked_sub(self.state.first_page()),
                has_finished: bits & field::FINISHED != 0,
            })
        }
    );
}
