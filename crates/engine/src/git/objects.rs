//! Commits, folders and files by name, from one `git cat-file` that lives as long as its repository is open.

use std::{
    fmt::Write as _,
    io::{self, BufRead, BufReader, Read, Write},
    process::{Child, ChildStdout, Stdio},
    sync::PoisonError,
};

use super::{Repository, command};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    File,
    Folder,
    Link,
    Submodule,
}

#[derive(Clone)]
pub(crate) struct TreeEntry {
    pub name: String,
    pub kind: Kind,
    pub id: String,
}

pub(crate) struct Object {
    pub id: String,
    pub is_folder: bool,
    /// `None` where it is larger than was asked for.
    pub bytes: Option<Vec<u8>>,
}

pub(super) struct ObjectReader {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl ObjectReader {
    fn start(repository: &Repository) -> io::Result<Self> {
        let mut git = command(&repository.folder);
        git.args(["cat-file", "--batch"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = git.spawn()?;
        let answers = BufReader::new(child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Self { child, answers })
    }

    fn read(&mut self, name: &str, most: u64) -> io::Result<Option<Object>> {
        self.child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(format!("{name}\n").as_bytes())?;
        let mut header = String::new();
        if self.answers.read_line(&mut header)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let [id, kind, size] = header.split_whitespace().collect::<Vec<_>>()[..] else { return Ok(None) };
        let Ok(size) = size.parse::<u64>() else { return Ok(None) };
        let (mut bytes, mut content) = (Vec::new(), self.answers.by_ref().take(size));
        if size <= most {
            content.read_to_end(&mut bytes)?;
        } else {
            io::copy(&mut content, &mut io::sink())?;
        }
        // A line break follows each object, so this also notices one that was cut short.
        self.answers.read_exact(&mut [0])?;
        Ok(Some(Object { id: id.to_owned(), is_folder: kind == "tree", bytes: (size <= most).then_some(bytes) }))
    }
}

impl Drop for ObjectReader {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Repository {
    /// `name` is anything that git takes for an object. `None` where there is no such object.
    pub fn object(&self, name: &str, most: u64) -> Option<Object> {
        if name.contains(['\n', '\r', '\0']) {
            return None;
        }
        let mut kept = self.objects.lock().unwrap_or_else(PoisonError::into_inner);
        // Git ends on some malformed names, and the next request then starts another.
        let mut reader = kept.take().or_else(|| ObjectReader::start(self).ok())?;
        let object = reader.read(name, most).ok()?;
        *kept = Some(reader);
        object
    }

    pub fn find_commit(&self, reference: &str) -> Option<String> {
        Some(self.object(&format!("{reference}^{{commit}}"), 0)?.id)
    }

    /// A folder's entries. Each is stored as its mode, a blank, its name, a zero byte and its id.
    pub fn entries(&self, tree: &str) -> Option<Vec<TreeEntry>> {
        let object = self.object(tree, u64::MAX)?;
        let (bytes, mut entries) = (object.bytes.filter(|_| object.is_folder).unwrap_or_default(), Vec::new());
        let mut rest = &bytes[..];
        while let Some(end) = memchr::memchr(0, rest) {
            let (id, next) = rest[end + 1..].split_at_checked(object.id.len() / 2)?;
            if let Some((mode, name)) = str::from_utf8(&rest[..end]).ok().and_then(|head| head.split_once(' ')) {
                let kind = match mode {
                    "40000" => Kind::Folder,
                    "120000" => Kind::Link,
                    "160000" => Kind::Submodule,
                    _ => Kind::File,
                };
                let mut digits = String::new();
                id.iter().for_each(|byte| _ = write!(digits, "{byte:02x}"));
                entries.push(TreeEntry { name: name.to_owned(), kind, id: digits });
            }
            rest = next;
        }
        Some(entries)
    }
}
