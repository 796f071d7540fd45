//! Compiles the bridge to Xerces-C, which has no C interface, and links both validators.

fn main() {
    const BRIDGE: &str = "src/oracle/xerces.cpp";
    cc::Build::new().cpp(true).file(BRIDGE).warnings_into_errors(true).compile("xerces_bridge");
    println!("cargo::rerun-if-changed={BRIDGE}");
    println!("cargo::rustc-link-lib=xerces-c");
    println!("cargo::rustc-link-lib=xml2");
}
