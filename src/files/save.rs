//! Saving: a file is written beside its target and then renamed over it, so it is whole or absent.

use super::{Error, Syntax, layout};
use serde::Serialize;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use tempfile::NamedTempFile;

/// A file to be written, and its contents.
pub type Output = (PathBuf, Vec<u8>);

pub(super) fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}

/// `value` as RON or JSON, as the name of `path` asks.
pub fn to_text(path: &Path, value: &impl Serialize) -> Result<String, Error> {
    let syntax = Syntax::for_output(path)?;
    let compact = match syntax {
        // RON escapes every apostrophe, and needs none escaped.
        Syntax::Ron => {
            ron_options().to_string(value).map(|text| text.replace("\\'", "'")).map_err(|error| error.to_string())
        }
        Syntax::Json => serde_json::to_string(value).map_err(|error| error.to_string()),
    };
    Ok(layout::tidy(&compact.map_err(|cause| Error::about(path, cause))?, syntax == Syntax::Ron))
}

pub fn save(path: &Path, value: &impl Serialize) -> Result<(), Error> {
    save_all(&[output(path, value)?])
}

pub fn output(path: &Path, value: &impl Serialize) -> Result<Output, Error> {
    Ok((path.to_owned(), to_text(path, value)?.into_bytes()))
}

/// The file that keeps a problem's result beside it: `port.plan.ron` for `port.ron`.
pub fn companion(problem: &Path, kind: &str) -> PathBuf {
    problem.with_extension(format!("{kind}.{}", super::extension(problem)))
}

/// Writes every file before it replaces any, so a full disk or a bad name changes none.
pub fn save_all(outputs: &[Output]) -> Result<(), Error> {
    let staged = outputs.iter().map(|(path, bytes)| stage(path, bytes).map_err(|error| unsaved(path, &error)));
    for ((file, target), (path, _)) in staged.collect::<Result<Vec<_>, _>>()?.into_iter().zip(outputs) {
        file.persist(target).map_err(|error| unsaved(path, &error.error))?;
    }
    Ok(())
}

/// Refuses, before a long search, a target that could not be saved or that is one of the `inputs`.
pub fn check_target(path: &Path, inputs: &[&Path]) -> Result<(), Error> {
    if path.canonicalize().is_ok_and(|path| inputs.iter().any(|input| input.canonicalize().is_ok_and(|i| i == path))) {
        return Err(Error::about(path, "is an input, and would be overwritten; choose another name"));
    }
    stage(path, &[]).map(drop).map_err(|error| unsaved(path, &error))
}

fn unsaved(path: &Path, error: &io::Error) -> Error {
    // tempfile adds its own file's name, which means nothing to the user.
    let cause = error.to_string();
    Error::about(path, format!("cannot be saved: {}", cause.split(" at path ").next().unwrap_or_default()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<(NamedTempFile, PathBuf)> {
    // A link keeps pointing at the file that it named.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = folder_of(&target);
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder {}", folder.display())));
    }
    let old = target.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".saving-").make_in(folder, create)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok((file, target))
}

/// How the file at `from` should name the file at `path`, so that the two can be moved together.
pub fn relative_to(path: &Path, from: &Path) -> String {
    let whole = |folder: &Path| folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let path = whole(folder_of(path)).join(path.file_name().unwrap_or_default());
    let from = whole(folder_of(from));
    let shared = path.components().zip(from.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return path.to_string_lossy().into_owned();
    }
    let steps = from.components().skip(shared).map(|_| Component::ParentDir).chain(path.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_bad_target_leaves_every_file_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let old = folder.path().join("old.json");
        std::fs::write(&old, "old").unwrap();
        let error = save_all(&[(old.clone(), b"new".into()), (folder.path().join("gone/b.json"), b"new".into())]);
        assert!(error.unwrap_err().to_string().contains("there is no folder"));
        assert_eq!(std::fs::read_to_string(&old).unwrap(), "old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn a_file_names_another_by_the_way_between_their_folders() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        std::fs::create_dir(at("plans")).unwrap();
        assert_eq!(relative_to(&at("port.ron"), &at("plans/monday.json")), "../port.ron");
        assert_eq!(relative_to(&at("port.ron"), &at("monday.json")), "port.ron");
    }
}
