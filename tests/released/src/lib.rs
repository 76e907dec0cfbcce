//! Programs that worked on a released version, and so must work on every later one.
//!
//! Each module was run against the release that it is named after. Add to them; never change one.

#![cfg(test)]

mod v0_1_0 {
    mod calls;
    mod traffic;
    mod types;
}

mod digest;

mod v0_1_1 {
    mod calls;
    mod traffic;
    mod types;
}

mod v0_1_2 {
    mod calls;
    mod traffic;
    mod types;
}
