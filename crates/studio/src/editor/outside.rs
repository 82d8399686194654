//! Opens a file at a line in the user's own editor.

use std::{
    env,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use mstudio_engine::{Location, OpenBundle};

use crate::{Error, Result, files};

/// Editors with a window of their own, in the order in which they are looked for, and how each is told a place.
const EDITORS: [(&[&str], &str); 6] = [
    (&["code", "cursor", "codium", "code-insiders"], "--goto {file}:{line}:{column}"),
    (&["zed", "subl"], "{file}:{line}:{column}"),
    (&["idea", "webstorm", "kate"], "--line {line} {file}"),
    (&["gvim", "mvim", "gedit", "gnome-text-editor"], "+{line} {file}"),
    (&["emacsclient"], "--no-wait +{line}:{column} {file}"),
    (&["notepad++"], "-n{line} {file}"),
];

fn on_path(program: &str) -> Option<PathBuf> {
    let endings: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
    let path = env::var_os("PATH")?;
    let files = |folder: PathBuf| endings.iter().map(move |ending| folder.join([program, ending].concat()));
    env::split_paths(&path).filter(|folder| folder.is_absolute()).flat_map(files).find(|file| file.is_file())
}

/// The command for the editor that `VISUAL` or `EDITOR` names, or else for the first that is installed. One that needs
/// a terminal does not count.
pub fn usual_command() -> Option<String> {
    let named = ["VISUAL", "EDITOR"].map(|name| shlex::split(&env::var(name).ok()?)?.into_iter().next());
    let known = EDITORS.iter().flat_map(|(programs, _)| programs.iter().map(ToString::to_string));
    named.into_iter().flatten().chain(known).find_map(|program| {
        let name = Path::new(&program).file_stem()?.to_str()?;
        let (_, arguments) = EDITORS.iter().find(|(programs, _)| programs.contains(&name))?;
        let found = on_path(&program)?;
        Some(format!("{} {arguments}", shlex::try_quote(found.to_str()?).ok()?))
    })
}

/// The file on disk behind a name in the editor.
pub fn file_of(bundle: &OpenBundle, name: &str) -> Result<PathBuf> {
    let found = match name.strip_prefix("../").and_then(|rest| rest.split_once('/')) {
        // A dependency is one of the folders that were read.
        Some((_, within)) => bundle.roots().into_iter().rev().map(|root| root.join(within)).find(|file| {
            std::fs::read_to_string(file)
                .ok()
                .zip(bundle.text(name).ok())
                .is_some_and(|(there, read)| there.ends_with(&read))
        }),
        None => Some(bundle.folder().unwrap_or(Path::new("")).join(name))
            .filter(|file| file.is_absolute() && file.is_file()),
    };
    found.ok_or_else(|| Error::new(format!("{name} is no file on disk. Save it, or unpack its archive, first.")))
}

/// No shell reads `command`, so a file's name is only ever one argument.
pub fn open(command: &str, file: &Path, at: &Location) -> Result<()> {
    let mut words = shlex::split(command).unwrap_or_default();
    if words.is_empty() {
        return Err(Error::new(format!("\"{command}\" is no command. Set the command for your editor.")));
    }
    words.extend((!command.contains("{file}")).then(|| "{file}".to_owned()));
    let filled = |word: &String| {
        let placed = word.replace("{line}", &at.line.to_string()).replace("{column}", &at.column.max(1).to_string());
        placed.replace("{file}", &files::shown(file))
    };
    let mut process = Command::new(on_path(&words[0]).unwrap_or_else(|| words[0].clone().into()));
    process.args(words[1..].iter().map(filled)).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let failure =
        |error| Error::new(format!("{} could not be started: {error}. Set the command for your editor.", words[0]));
    let mut child = process.spawn().map_err(failure)?;
    std::thread::spawn(move || child.wait());
    Ok(())
}
