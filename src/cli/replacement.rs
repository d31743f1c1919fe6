//! Replaces a file in one step, and leaves nothing behind otherwise.
//!
//! On Linux the new contents have no name until they are complete, so they vanish however the process ends. Where
//! that is not possible they have a hidden name, which is removed on failure and on a signal to stop.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::{Builder, TempPath};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// The exit status that shells give to a run that was interrupted.
const INTERRUPTED: i32 = 130;

/// The hidden name, where the signal handler can reach it. A run has one output.
static HIDDEN: Mutex<Option<TempPath>> = Mutex::new(None);

/// The file that `path` leads to through any links, which need not exist. `None` for what must be written in
/// place: a device, a pipe or an open descriptor.
pub(super) fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let real_folder = fs::canonicalize(folder(&path))?;
        if real_folder.starts_with("/proc") || real_folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::symlink_metadata(&path) {
            Ok(entry) if entry.is_symlink() => path = real_folder.join(fs::read_link(&path)?),
            Ok(entry) => return Ok(entry.is_file().then_some(path)),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound && !names_folder(&path) => return Ok(Some(path)),
            Err(cause) => return Err(cause),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn names_folder(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator)
}

fn hidden_names() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".genfun-");
    builder
}

fn hidden() -> std::sync::MutexGuard<'static, Option<TempPath>> {
    HIDDEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The new contents of a file. Dropping them leaves the file as it was.
pub(super) struct Replacement {
    path: PathBuf,
    file: File,
}

impl Replacement {
    /// Fails at once if the file or its folder cannot be written.
    pub(super) fn begin(path: PathBuf) -> io::Result<Self> {
        let old = path.exists().then(|| OpenOptions::new().write(true).open(&path)?.metadata()).transpose()?;
        let file = unnamed::create(folder(&path)).or_else(|_| create_hidden(folder(&path)))?;
        let replacement = Self { path, file };
        if let Some(old) = old {
            // Only a privileged user can give a file away, but anyone may keep a group of their own.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&replacement.file, Some(old.uid()), Some(old.gid()))
                    .or_else(|_| fchown(&replacement.file, None, Some(old.gid())));
            }
            replacement.file.set_permissions(old.permissions())?;
        }
        Ok(replacement)
    }

    pub(super) fn file(&mut self) -> &mut File {
        &mut self.file
    }

    pub(super) fn commit(self) -> io::Result<()> {
        let mut hidden = hidden();
        let name = match hidden.take() {
            Some(name) => name,
            None => {
                hidden_names().make_in(folder(&self.path), |name| unnamed::link(&self.file, name))?.into_temp_path()
            }
        };
        Ok(name.persist(&self.path)?)
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        hidden().take();
    }
}

fn create_hidden(folder: &Path) -> io::Result<File> {
    let mut name = hidden();
    // This fails if a signal is ignored or handled already, as under `nohup`, and that choice stands.
    let _ = ctrlc::try_set_handler(|| {
        let mut name = hidden();
        name.take();
        std::process::exit(INTERRUPTED);
    });
    let (file, path) = hidden_names().make_in(folder, |name| File::create_new(name))?.into_parts();
    *name = Some(path);
    Ok(file)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::*;

    pub(super) fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666))?);
        fs::metadata(handle(&file)).map(|_| file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::*;

    pub(super) fn create(_folder: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_hidden_name_is_moved_or_removed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("b.txt");
        let write = |text: &str| {
            let mut replacement = Replacement { path: path.clone(), file: create_hidden(folder.path()).unwrap() };
            replacement.file().write_all(text.as_bytes()).unwrap();
            replacement
        };
        write("kept").commit().unwrap();
        drop(write("dropped"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "kept");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
