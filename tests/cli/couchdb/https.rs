//! A database behind TLS.

use super::{COUNTING, items, scratch, server::listen};
use crate::harness::Ran;

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "SSL_CERT_FILE names the trusted certificates only on Linux")]
fn https_works_with_a_trusted_certificate_for_the_right_name_and_with_no_other() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let plain_port = database.url.split([':', '/']).nth(4).unwrap();
    let (mut proxy, port) = listen("https.cjs", &[scratch.path("").to_str().unwrap(), plain_port]);
    let run = |arguments: &[&str], is_trusted: bool| -> Ran {
        let mut command = scratch.command(arguments);
        command.envs(is_trusted.then(|| ("SSL_CERT_FILE", scratch.path("ca.pem")))).output().unwrap().into()
    };
    let url = format!("https://localhost:{port}/{}", database.name);
    run(&["migrate", "tool", &url, "--in-place"], false).exits(2).says("cannot be reached safely");
    let by_address = url.replace("localhost", "127.0.0.1");
    run(&["migrate", "tool", &by_address, "--in-place"], true).exits(2).says("not valid for name");
    assert_eq!(database.applied(), [0; 3]);

    run(&["migrate", "tool", &url, "--in-place"], true).exits(0);
    assert_eq!(database.applied(), [1; 3]);
    run(&["undo"], true).exits(0).says("3 restored");
    assert_eq!(database.applied(), [0; 3]);
    proxy.wait().unwrap();
}
