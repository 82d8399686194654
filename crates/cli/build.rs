//! Windows gives a program's main thread a stack of 1 MB, where other systems give 8. Deeply nested documents need those.

fn main() {
    const STACK_BYTES: usize = 8 << 20;
    match ["CARGO_CFG_TARGET_OS", "CARGO_CFG_TARGET_ENV"].map(std::env::var).each_ref().map(|value| value.as_deref()) {
        [Ok("windows"), Ok("msvc")] => println!("cargo:rustc-link-arg-bins=/STACK:{STACK_BYTES}"),
        [Ok("windows"), _] => println!("cargo:rustc-link-arg-bins=-Wl,--stack,{STACK_BYTES}"),
        _ => {}
    }
    println!("cargo:rerun-if-changed=build.rs");
}
