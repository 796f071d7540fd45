//! Compiles the shim around libxml2 and Xerces-C, and links the system's copies of those.

fn main() -> Result<(), pkg_config::Error> {
    println!("cargo::rerun-if-changed=shim");
    let mut shim = cc::Build::new();
    shim.cpp(true).std("c++17").warnings(true).extra_warnings(true).warnings_into_errors(true);
    let names = ["libxml-2.0", "xerces-c"];
    for name in names {
        shim.includes(pkg_config::Config::new().cargo_metadata(false).probe(name)?.include_paths);
    }
    shim.files(["shim/shim.cpp", "shim/libxml2.cpp", "shim/xerces.cpp"]).compile("shim");
    // The linker needs the libraries after the shim that calls them.
    names.into_iter().try_for_each(|name| pkg_config::probe_library(name).map(drop))
}
