//! What must not compile, and with which message.
//!
//! The compiler's wording changes between releases, so each case names only the part that matters.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

/// A line in a case that gives part of an error which it must cause.
const EXPECTATION: &str = "// error: ";
/// A line that gives part of the advice below an error.
const NOTE: &str = "// note: ";

#[test]
fn wrong_use_fails_the_build_with_a_clear_message() {
    let (root, project) = (Path::new(env!("CARGO_MANIFEST_DIR")), scratch_project());
    let cases: Vec<_> = fs::read_dir(root.join("tests/wrong_use")).unwrap().collect();
    assert!(!cases.is_empty());
    for case in cases {
        let path = case.unwrap().path();
        let source = fs::read_to_string(&path).unwrap();
        fs::write(project.join("src/main.rs"), &source).unwrap();
        let build = build_in(project, "short");
        let messages = String::from_utf8_lossy(&build.stderr);
        let errors: Vec<_> = messages.lines().filter(|line| line.contains("error[")).collect();
        let expected: Vec<_> =
            source.lines().filter_map(|line| line.split_once(EXPECTATION)).collect();

        assert!(!build.status.success(), "{path:?} compiled");
        assert_eq!(errors.len(), expected.len(), "{path:?}:\n{messages}");
        for (_, part) in expected {
            assert!(errors.iter().any(|error| error.contains(part)), "{path:?}:\n{messages}");
        }
        for note in source.lines().filter_map(|line| line.strip_prefix(NOTE)) {
            let messages = String::from_utf8(build_in(project, "human").stderr).unwrap();
            assert!(messages.contains(&format!("= note: {note}")), "{path:?}:\n{messages}");
        }
    }
}

/// Some constants are evaluated only in a full build. The short `format` leaves source lines out.
fn build_in(project: &Path, format: &str) -> Output {
    Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--offline", "--target-dir=target", "--message-format", format])
        .current_dir(project)
        .output()
        .unwrap()
}

fn scratch_project() -> &'static Path {
    let project = Path::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/wrong_use"));
    let manifest = format!(
        "[workspace]\n[package]\nname = 'wrong-use'\nedition = '2024'\n\
         [dependencies]\nis31fl.path = {:?}\nembedded-hal = '1'\nembedded-hal-async = '1'\n",
        env!("CARGO_MANIFEST_DIR")
    );
    fs::create_dir_all(project.join("src")).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"), project.join("Cargo.lock"))
        .unwrap();
    project
}
