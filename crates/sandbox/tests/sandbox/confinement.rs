//! Each wall alone, on a thread of its own, against a folder and a loopback socket that the test makes.

use std::{
    fs,
    net::{TcpListener, TcpStream, UdpSocket},
    process::{Command, Stdio},
    thread,
};

use mstudio_sandbox::{
    node::NodeProgram,
    process::confinement::{give_up_calls, give_up_files},
};

const ALL: [&str; 7] = ["read", "write", "list", "delete", "process", "tcp", "udp"];

/// What a thread can still do behind a wall. `None` where the kernel lacks the wall.
fn possible_behind(wall: fn() -> bool) -> Option<Vec<&'static str>> {
    let folder = tempfile::tempdir().unwrap();
    let (kept, fresh) = (folder.path().join("kept"), folder.path().join("fresh"));
    fs::write(&kept, "text").unwrap();
    let (listener, program) = (TcpListener::bind("127.0.0.1:0").unwrap(), std::env::current_exe().unwrap());
    let (address, mut child) = (listener.local_addr().unwrap(), Command::new(program));
    // Opened now, so that only starting the process is put to the test.
    child.arg("--list").stdout(Stdio::from(fs::File::create(folder.path().join("list")).unwrap()));
    let attempt = || {
        let works = wall().then(|| {
            [
                fs::read(&kept).is_ok(),
                fs::write(&fresh, "text").is_ok(),
                // A thread that starts later is behind the wall too.
                thread::scope(|scope| scope.spawn(|| fs::read_dir(folder.path()).is_ok()).join().unwrap()),
                fs::remove_file(&kept).is_ok(),
                child.status().is_ok(),
                TcpStream::connect(address).is_ok(),
                UdpSocket::bind("127.0.0.1:0").is_ok(),
            ]
        });
        Some(ALL.into_iter().zip(works?).filter_map(|(name, works)| works.then_some(name)).collect())
    };
    thread::scope(|scope| scope.spawn(attempt).join().unwrap())
}

fn kernel() -> (u32, u32) {
    let release = fs::read_to_string("/proc/sys/kernel/osrelease").unwrap();
    let mut numbers =
        release.split(|character: char| !character.is_ascii_digit()).map(|digits| digits.parse().unwrap());
    (numbers.next().unwrap(), numbers.next().unwrap())
}

#[test]
fn with_no_wall_all_is_possible() {
    assert_eq!(possible_behind(|| true).unwrap(), ALL);
}

#[test]
fn landlock_takes_away_files_programs_and_tcp() {
    let mut possible = possible_behind(give_up_files).expect("the kernel has Landlock, as Linux 5.13 and later can");
    possible.retain(|name| *name != "udp" && (*name != "tcp" || kernel() >= (6, 7)));
    assert_eq!(possible, [""; 0]);
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn seccomp_takes_away_all_of_them() {
    let has_filters = fs::exists("/proc/sys/kernel/seccomp/actions_avail").unwrap();
    match possible_behind(give_up_calls) {
        Some(possible) => assert_eq!(possible, [""; 0]),
        None => assert!(!has_filters, "the kernel has seccomp filters, and ours was refused"),
    }
}

/// Node with no permission model and none of the sandbox's modules, so that only the kernel stands in its way.
#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn node_can_do_none_of_them() {
    const ATTEMPTS: &str = "
        const [kept, port] = process.argv.slice(1), fs = require('fs');
        const ends = (make, event) => new Promise((done, fail) => make().on(event, done).on('error', fail));
        const attempts = {
          read: () => fs.readFileSync(kept),
          write: () => fs.writeFileSync(kept + '.new', ''),
          list: () => fs.readdirSync(require('path').dirname(kept)),
          chmod: () => fs.chmodSync(kept, 0o600),
          delete: () => fs.unlinkSync(kept),
          process: () => require('child_process').execFileSync(process.execPath, ['--version']),
          tcp: () => ends(() => require('net').connect(port, '127.0.0.1'), 'connect'),
          udp: () => ends(() => require('dgram').createSocket('udp4').bind(0, '127.0.0.1'), 'listening'),
          signal: () => process.kill(process.ppid, 0),
          environment: () => process.env.PATH.length,
        };
        (async () => {
          for (const [name, attempt] of Object.entries(attempts)) try { await attempt(); console.log(name) } catch {}
          console.log('ended');
          process.exit();
        })();";
    let node = NodeProgram::find().unwrap();
    let possible = |mut command: Command| {
        let (folder, listener) = (tempfile::tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
        let (kept, port) = (folder.path().join("kept"), listener.local_addr().unwrap().port());
        fs::write(&kept, "text").unwrap();
        let output = command.args(["--eval", ATTEMPTS]).arg(kept).arg(port.to_string()).stdin(Stdio::piped()).output();
        String::from_utf8(output.unwrap().stdout).unwrap().replace('\n', " ")
    };
    let all = "read write list chmod delete process tcp udp signal environment ended ";
    assert_eq!(possible(Command::new(&node.path)), all);
    assert_eq!(possible(node.confined_command().unwrap()), "ended ");
}
