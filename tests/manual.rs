//! The manual's links, which must work both in the repository and in the API reference.

use std::{fs, path::Path};

#[test]
fn every_link_between_pages_has_its_heading_and_its_twin_for_rustdoc() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &Path| fs::read_to_string(root.join(path)).unwrap();
    let (twins, mut links) = (read(Path::new("src/manual/links.md")), 0);
    for page in fs::read_dir(root.join("docs")).unwrap() {
        let text = read(&page.unwrap().path());
        assert!(
            !text.contains(".md)") && !text.contains("](#"),
            "rustdoc cannot follow an inline link"
        );
        for (label, target) in
            text.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: "))
        {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let linked = read(&Path::new("docs").join(file)).to_lowercase().replace(' ', "-");
            assert!(anchor.is_empty() || linked.contains(&format!("#-{anchor}\n")), "{target}");
            assert!(twins.contains(&format!("[{label}]: crate::manual::")), "{label}");
            links += 1;
        }
    }
    assert!(links > 0);
}
