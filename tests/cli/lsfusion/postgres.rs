//! A throwaway PostgreSQL cluster in a temporary folder, reached only through a socket in that folder.

use std::{
    io::Write,
    os::unix::{
        fs::{MetadataExt, chown},
        process::CommandExt,
    },
    path::PathBuf,
    process::{Command, Stdio},
};

use tempfile::TempDir;

/// PostgreSQL refuses to run as root, so root lends it `nobody`.
const NOBODY: u32 = 65534;

pub struct Cluster {
    folder: TempDir,
    programs: PathBuf,
    is_root: bool,
}

impl Cluster {
    pub fn start() -> Self {
        // A socket's path must be short, and `nobody` must reach it, which `TMPDIR` does not promise.
        let folder = TempDir::new_in("/tmp").unwrap();
        let is_root = folder.path().metadata().unwrap().uid() == 0;
        if is_root {
            chown(folder.path(), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let cluster = Self { folder, programs: programs(), is_root };
        let init =
            ["--pgdata=data", "--username=studio", "--auth=trust", "--no-locale", "--encoding=UTF8", "--no-sync"];
        finish(cluster.command("initdb").args(init), "");
        let options = format!("-c listen_addresses='' -c fsync=off -k {}", cluster.folder.path().display());
        finish(
            cluster.command("pg_ctl").args(["start", "--pgdata=data", "--log=log", "--timeout=600", "-o", &options]),
            "",
        );
        cluster
    }

    /// The rows, one a line with `|` between the values. Stops the test at the first error.
    pub fn run(&self, sql: &str) -> String {
        let mut psql = self.command("psql");
        psql.args(["-XqAt", "--set=ON_ERROR_STOP=1", "--username=studio", "--dbname=postgres", "--host"]);
        finish(psql.arg(self.folder.path()), sql)
    }

    /// With no environment, so that no `PG…` variable can lead to another server.
    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.programs.join(program));
        command.env_clear().env("LC_ALL", "C").current_dir(self.folder.path());
        if self.is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        _ = self.command("pg_ctl").args(["stop", "--pgdata=data", "--mode=immediate"]).output();
    }
}

/// Debian keeps the server's programs off the path.
fn programs() -> PathBuf {
    let versions = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut folders = versions.map(|version| version.path().join("bin")).chain(std::env::split_paths(&path));
    folders.find(|folder| folder.join("initdb").is_file()).expect("PostgreSQL is missing; scripts/test installs it")
}

fn finish(command: &mut Command, input: &str) -> String {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{command:?}: {}\n{input}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
