//! Keeps a method off the reference pages of the chips that lack it.

/// Declares an `impl` of `Driver` whose methods only the chips of some kinds or abilities can call.
///
/// Rustdoc lists on a chip's page every `impl` whose type could be that chip's, and ignores the
/// bounds. So it is given a copy for each kind or chip that can call the methods. The compiler
/// gets the `impl` as it is written.
macro_rules! only_on {
    (
        [$($who:ident),+],
        $(#[$doc:meta])*
        impl<C: $bound:ident, I2C $(: $bus:ident)? $(, $any_mode:ident)?>
            Driver<C, I2C, $mode:ident, $kind:ty> $methods:tt
    ) => {
        #[cfg(not(doc))]
        impl<C: $bound, I2C $(: $bus)? $(, $any_mode)?> Driver<C, I2C, $mode, $kind> $methods

        #[cfg(doc)]
        only_on!(@each [$($who)+] ([$(#[$doc])*] [I2C $(: $bus)? $(, $any_mode)?] $mode $methods));
    };
    (@each [$($who:ident)+] $block:tt) => {
        $(const _: () = { only_on!(@copy $who $block); };)+
    };
    (@copy auto_breath $block:tt) => {
        use crate::matrix::{AutoBreath, MatrixChip};
        only_on!(@impl [C: MatrixChip,] AutoBreath, $block);
    };
    (@copy scaling $block:tt) => {
        use crate::scaling::{Scaling, ScalingChip};
        only_on!(@impl [C: ScalingChip,] Scaling<C>, $block);
    };
    (@copy $who:ident $block:tt) => {
        macro_rules! copy {
            ($chip:ident) => {
                const _: () = {
                    type C = crate::$chip::Chip;
                    only_on!(@impl [] crate::$chip::Kind, $block);
                };
            };
        }
        for_each_chip!([$who] => copy);
    };
    (@impl [$($chip:tt)*] $kind:ty, ([$($doc:tt)*] [$($bus:tt)+] $mode:ident $methods:tt)) => {
        $($doc)*
        impl<$($chip)* $($bus)+> Driver<C, I2C, only_on!(@mode $mode), $kind> $methods
    };
    (@mode Mode) => { crate::Blocking };
    (@mode $mode:ident) => { $mode };
}
