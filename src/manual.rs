//! The manual. It is also in the repository's folder `docs`.

// The pages link to each other by file name. The first definition of a link wins, so `links.md`
// turns those into links that rustdoc can follow.
macro_rules! pages {
    ($($module:ident $file:literal)+) => {$(
        #[doc = include_str!("manual/links.md")]
        #[doc = include_str!(concat!("../docs/", $file))]
        pub mod $module {}
    )+};
}

pages! {
    architecture "architecture.md"
    boards "boards.md"
    chip_notes "chip-notes.md"
    performance "performance.md"
    porting "porting.md"
    recipes "recipes.md"
    testing "testing.md"
    troubleshooting "troubleshooting.md"
}

/// Makes the tests run the README's program.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
