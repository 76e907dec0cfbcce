//! The one list of the matrix chips. The library, its tests and its tools all follow it.

/// Calls the macro `$callback` with any `$arguments` and then a line for each chip: its module, the
/// name of its driver and of its simulator's model, its kind, and what it has that others of the
/// kind lack.
macro_rules! matrix_chips {
    ($callback:ident $(, $arguments:tt)*) => {
        $callback! {
            $($arguments)*
            is31fl3723 Is31fl3723 auto_breath [HasI2cReset HasPwmFrequency]
            is31fl3731 Is31fl3731 charlieplexed []
            is31fl3733 Is31fl3733 auto_breath [HasI2cReset]
            is31fl3733b Is31fl3733b auto_breath [HasI2cReset HasPwmFrequency]
            is31fl3736 Is31fl3736 auto_breath [HasI2cReset]
            is31fl3737 Is31fl3737 auto_breath [HasI2cReset]
            is31fl3737b Is31fl3737b auto_breath [HasI2cReset HasPwmFrequency]
            is31fl3740 Is31fl3740 auto_breath [HasFineLevels]
            is31fl3741 Is31fl3741 scaling [HasInterrupts HasLogicLevels]
            is31fl3743a Is31fl3743a scaling [HasLogicLevels HasPhaseDelay HasSpreadSpectrum HasSync HasThermalRollOff]
            is31fl3746a Is31fl3746a scaling [HasPhaseDelay HasSpreadSpectrum HasThermalRollOff]
        }
    };
}

/// Calls the macro `$each` with the module of every chip that has one of the `$wanted` kinds or
/// abilities.
#[allow(unused_macros, reason = "not every user of the list needs it")]
macro_rules! for_each_chip {
    ([$($wanted:ident)+] => $each:ident) => {
        macro_rules! if_wanted {
            $(($wanted $chip:ident) => { $each!($chip); };)+
            ($other:ident $chip:ident) => {};
        }
        matrix_chips!(for_each_chip, @);
    };
    (@ $($chip:ident $driver:ident $kind:ident [$($ability:ident)*])+) => {$(
        if_wanted!($kind $chip);
        $(if_wanted!($ability $chip);)*
    )+};
}
