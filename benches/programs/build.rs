fn main() {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rustc-link-arg=-Tlink.x");
    if cfg!(feature = "memory-routines") {
        for routine in ["memcpy", "memcpy4", "memclr", "memclr4"] {
            println!("cargo::rustc-link-arg=--undefined=__aeabi_{routine}");
        }
    }
}
