//! RGB panels, and the two groups of an IS31FL3196A, as smart-leds strips.

use smart_leds_trait::{RGB8, SmartLedsWrite, SmartLedsWriteAsync};

use crate::{
    Error,
    board::{Panel, Rgb},
    drivers::paged::AnyMatrix,
    is31fl3196a::{Group, Is31fl3196a},
};

macro_rules! strips {
    ($mode:ident, $strip:ident) => {
        const _: () = {
            use crate::mode::$mode::{I2c, Mode, io_fn, wait};

            /// A write is [`set_colors`](Panel::set_colors) and a flush.
            ///
            /// Needs the feature `smart-leds`.
            impl<C: AnyMatrix, I2C: I2c, const CHIPS: usize> $strip
                for Panel<C, I2C, Rgb, CHIPS, Mode, C::Kind>
            {
                type Color = RGB8;
                type Error = Error<I2C::Error>;

                io_fn!(
                    async fn write<T: IntoIterator<Item = I>, I: Into<RGB8>>(
                        &mut self,
                        colors: T,
                    ) -> Result<(), Self::Error> {
                        self.set_colors(colors.into_iter().map(Into::<RGB8>::into));
                        wait!(self.flush())
                    }
                );
            }

            /// A write sets RGB1 and RGB2 to the first two colours, and flushes.
            ///
            /// Needs the feature `smart-leds`.
            impl<I2C: I2c> $strip for Is31fl3196a<I2C, Mode> {
                type Color = RGB8;
                type Error = Error<I2C::Error>;

                io_fn!(
                    async fn write<T: IntoIterator<Item = I>, I: Into<RGB8>>(
                        &mut self,
                        colors: T,
                    ) -> Result<(), Self::Error> {
                        for (&group, color) in Group::ALL.iter().zip(colors) {
                            self.set_color(group, color.into());
                        }
                        wait!(self.flush())
                    }
                );
            }
        };
    };
}

strips!(blocking, SmartLedsWrite);
strips!(asynch, SmartLedsWriteAsync);
