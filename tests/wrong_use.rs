//! What must not compile, and with which message.
//!
//! The compiler's wording changes between releases, so each case names only the part that matters.

use std::{fs, path::Path, process::Command};

/// A line in a case that gives part of an error which it must cause.
const EXPECTATION: &str = "// error: ";

#[test]
fn wrong_use_fails_the_build_with_a_clear_message() {
    let (root, project) = (Path::new(env!("CARGO_MANIFEST_DIR")), scratch_project());
    let cases: Vec<_> = fs::read_dir(root.join("tests/wrong_use")).unwrap().collect();
    assert!(!cases.is_empty());
    for case in cases {
        let path = case.unwrap().path();
        let source = fs::read_to_string(&path).unwrap();
        fs::write(project.join("src/main.rs"), &source).unwrap();
        // Some constants are evaluated only in a full build. Source lines stay out of the output.
        let build = Command::new(env!("CARGO"))
            .args([
                "build",
                "--quiet",
                "--offline",
                "--message-format=short",
                "--target-dir=target",
            ])
            .current_dir(project)
            .output()
            .unwrap();
        let messages = String::from_utf8_lossy(&build.stderr);
        let errors: Vec<_> = messages.lines().filter(|line| line.contains("error[")).collect();
        let expected: Vec<_> =
            source.lines().filter_map(|line| line.split_once(EXPECTATION)).collect();

        assert!(!build.status.success(), "{path:?} compiled");
        assert_eq!(errors.len(), expected.len(), "{path:?}:\n{messages}");
        for (_, part) in expected {
            assert!(errors.iter().any(|error| error.contains(part)), "{path:?}:\n{messages}");
        }
    }
}

fn scratch_project() -> &'static Path {
    let project = Path::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/wrong_use"));
    let manifest = format!(
        "[workspace]\n[package]\nname = 'wrong-use'\nedition = '2024'\n\
         [dependencies]\nis31fl.path = {:?}\nembedded-hal = '1'\n",
        env!("CARGO_MANIFEST_DIR")
    );
    fs::create_dir_all(project.join("src")).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"), project.join("Cargo.lock"))
        .unwrap();
    project
}
