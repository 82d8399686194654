//! Finds the user's Node, and asks it what it needs in order to start.

use std::{
    env,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use serde::{Deserialize, Serialize};

const OLDEST_MAJOR: u32 = 20;

/// What `PATH` holds is often a version manager's script, so only Node itself knows where it is.
const QUESTION: &str = "JSON.stringify({
    path: process.execPath,
    version: process.versions.node,
    libraries: process.report?.getReport().sharedObjects ?? [],
    timeZone: globalThis.Intl?.DateTimeFormat().resolvedOptions().timeZone,
})";

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NodeProgram {
    pub path: PathBuf,
    /// "20.11.1".
    pub version: String,
    libraries: Vec<PathBuf>,
    time_zone: Option<String>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum NoNode {
    #[error("Node is not installed, or not on the PATH")]
    NotFound,
    #[error("{} does not run as Node: {cause}", path.display())]
    Unusable { path: PathBuf, cause: String },
    #[error("{} is Node {version}, which is too old", path.display())]
    TooOld { path: PathBuf, version: String },
}

impl NodeProgram {
    /// Names the program, in place of the `node` on the `PATH`.
    pub const VARIABLE: &str = "MSTUDIO_NODE";

    /// The file that [`Self::find`] would run. Only whole paths on the `PATH` count, so that a bundle cannot bring its own.
    pub fn named() -> Option<PathBuf> {
        let on_path = || {
            let folders: Vec<_> = env::split_paths(&env::var_os("PATH")?).filter(|path| path.is_absolute()).collect();
            let name = format!("node{}", env::consts::EXE_SUFFIX);
            folders.into_iter().map(|folder| folder.join(&name)).find(|path| path.is_file())
        };
        env::var_os(Self::VARIABLE).filter(|path| !path.is_empty()).map(PathBuf::from).or_else(on_path)
    }

    pub fn find() -> Result<Self, NoNode> {
        let path = Self::named().ok_or(NoNode::NotFound)?;
        let program = Self::by_its_loader(&path).map_or_else(|| Self::by_its_own_account(&path), Ok)?;
        match program.release() {
            (OLDEST_MAJOR.., _) => Ok(program),
            _ => Err(NoNode::TooOld { path, version: program.version }),
        }
    }

    fn by_its_own_account(path: &Path) -> Result<Self, NoNode> {
        let unusable = |cause: String| NoNode::Unusable { path: path.to_owned(), cause };
        let output = unconfined(path).args(["--print", QUESTION]).output();
        let output = output.map_err(|error| unusable(error.kind().to_string()))?;
        serde_json::from_slice(&output.stdout).map_err(|_| {
            let complaint = String::from_utf8_lossy(&output.stderr);
            unusable(complaint.lines().next().unwrap_or("it did not give its version").to_owned())
        })
    }

    /// Where `path` leads to Node itself, glibc's loader lists its libraries in a tenth of the time that Node takes to start.
    fn by_its_loader(path: &Path) -> Option<Self> {
        let path = path.canonicalize().ok().filter(|real| real.ends_with("node"))?;
        let mut start = [0; 4];
        File::open(&path).ok()?.read_exact(&mut start).ok().filter(|()| start == *b"\x7fELF")?;
        let printed = |command: &mut Command| String::from_utf8(command.arg("--version").output().ok()?.stdout).ok();
        let version = printed(&mut unconfined(&path))?.trim().strip_prefix('v')?.to_owned();
        // Each line is `NAME => PATH (ADDRESS)` or `PATH (ADDRESS)`.
        let listed = printed(unconfined(&path).env_clear().env("LD_TRACE_LOADED_OBJECTS", "1"))?;
        let library = |line: &str| Some(line.rsplit_once(" (")?.0.rsplit(" => ").next()?.trim().into());
        let libraries = listed.lines().map(library).collect::<Option<_>>()?;
        let link = || Some(std::fs::read_link("/etc/localtime").ok()?.to_str()?.split_once("zoneinfo/")?.1.to_owned());
        let time_zone = Some(env::var("TZ").ok().or_else(link)?);
        Some(Self { path, version, libraries, time_zone })
    }

    /// The major and the minor version.
    fn release(&self) -> (u32, u32) {
        let mut numbers = self.version.split('.').map(|number| number.parse().unwrap_or(0));
        (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0))
    }

    /// "Node 20".
    pub fn title(&self) -> String {
        format!("Node {}", self.release().0)
    }

    /// The files and folders of its installation that Node reads as it starts.
    fn installation(&self) -> Vec<PathBuf> {
        // Debian's Node keeps some of its own modules in `share/nodejs`.
        let shared = self.path.ancestors().nth(2).map(|prefix| prefix.join("share/nodejs"));
        let own = [self.path.as_path(), Path::new("/etc/ld.so.cache"), Path::new(NULL_DEVICE)].map(Path::to_owned);
        own.into_iter().chain(shared).chain(self.libraries.iter().filter(|path| path.is_absolute()).cloned()).collect()
    }

    /// Starts Node behind the kernel's walls, with no environment but the time zone. On Linux it ends with the thread
    /// that spawns it.
    pub fn confined_command(&self) -> std::io::Result<Command> {
        let mut command = Command::new(&self.path);
        let zone = env::var_os("TZ").or_else(|| self.time_zone.clone().map(Into::into));
        let kept = [("TZ", zone), ("SYSTEMROOT", env::var_os("SYSTEMROOT"))];
        command.env_clear().envs(kept.into_iter().filter_map(|(name, value)| Some((name, value?))));
        // Node would end at the system's OpenSSL configuration, which it may not read.
        command.arg(format!("--openssl-config={NULL_DEVICE}"));
        crate::process::confinement::confine_node(&mut command, &self.installation())?;
        Ok(command)
    }

    /// Turns on Node's permission model, which then allows no file, no program, no thread and no addon.
    pub fn permission_flag(&self) -> &'static str {
        let is_stable = matches!(self.release(), (22, 13..) | (23, 5..) | (24.., _));
        if is_stable { "--permission" } else { "--experimental-permission" }
    }
}

/// For questions that run no script.
fn unconfined(path: &Path) -> Command {
    let mut command = Command::new(path);
    command.env_remove("NODE_OPTIONS").stdin(Stdio::null());
    command
}

const NULL_DEVICE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };
