//! Reading files, each once.

use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dlproof_parser::limits::MAX_FILE_BYTES;
use dlproof_parser::{Diagnostic, Location, Source, SourceError};

use super::{Module, items};
use crate::Options;
use crate::stack::on_large_stack;

/// The kinds of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.dl`
    Dl,
    /// A KeYmaera X archive: `.kyx`, or `.kya` as older versions call it.
    Archive,
}

impl Format {
    /// The kind of file that a path's extension says.
    pub fn of(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "dl" => Some(Format::Dl),
            "kyx" | "kya" => Some(Format::Archive),
            _ => None,
        }
    }
}

/// Why a file cannot be read at all. A fault within one of its items is a [`Diagnostic`] instead.
#[derive(Debug)]
#[non_exhaustive]
pub enum LoadError {
    /// The operating system refuses.
    Io(io::Error),
    /// It is a folder, a pipe or a device.
    NotAFile,
    /// Its extension is of no [`Format`].
    UnknownFormat,
    /// Its bytes are no text, or too many.
    Text(SourceError),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LoadError::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                f.write_str("the file is not found")
            }
            LoadError::Io(error) => error.fmt(f),
            LoadError::NotAFile => f.write_str("it is not a regular file"),
            LoadError::UnknownFormat => f.write_str("its name ends neither in `.dl` nor in `.kyx`"),
            LoadError::Text(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for LoadError {}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    /// The canonical path, so that two ways to a file are one module, unless their names give it different formats.
    File(PathBuf, Option<Format>),
    Library(String),
}

impl Origin {
    fn of(path: &Path) -> Origin {
        Origin::File(path.canonicalize().unwrap_or_else(|_| path.to_owned()), Format::of(path))
    }
}

/// A module whose items are being read, and so cannot be imported.
struct Unfinished {
    origin: Origin,
    name: String,
}

/// One run. It loads each file once, and checks a lemma once, however many scripts use it.
pub struct Session {
    options: Arc<Options>,
    modules: HashMap<Origin, Module>,
    unfinished: Vec<Unfinished>,
}

impl Session {
    /// A session in which nothing is loaded yet.
    pub fn new(options: Options) -> Session {
        Session { options: Arc::new(options), modules: HashMap::new(), unfinished: Vec::new() }
    }

    /// Reads a file and what it imports.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<Module, LoadError> {
        let path = path.as_ref();
        on_large_stack(|| self.file(path)).map_err(LoadError::Io)?
    }

    /// Reads a text as if it were the file at `path`, which gives its format and the folder of its imports.
    /// From then on the session knows that path by this text.
    pub fn load_text(&mut self, path: impl AsRef<Path>, text: &str) -> Result<Module, LoadError> {
        let path = path.as_ref();
        let format = Format::of(path).ok_or(LoadError::UnknownFormat)?;
        let source = Source::new(&path.to_string_lossy(), text).map_err(LoadError::Text)?;
        on_large_stack(|| self.build(Origin::of(path), format, &source)).map_err(LoadError::Io)
    }

    fn file(&mut self, path: &Path) -> Result<Module, LoadError> {
        let origin = Origin::of(path);
        if let Some(module) = self.modules.get(&origin) {
            return Ok(module.clone());
        }
        if !path.metadata().map_err(LoadError::Io)?.is_file() {
            return Err(LoadError::NotAFile);
        }
        let format = Format::of(path).ok_or(LoadError::UnknownFormat)?;
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(LoadError::Io)?;
        let source = Source::decode(&path.to_string_lossy(), &bytes).map_err(LoadError::Text)?;
        Ok(self.build(origin, format, &source))
    }

    fn build(&mut self, origin: Origin, format: Format, source: &Source) -> Module {
        let options = self.options.clone();
        self.unfinished.push(Unfinished { origin: origin.clone(), name: source.name().to_owned() });
        let module = match format {
            Format::Dl => items::dl_module(self, source, options),
            Format::Archive => items::archive_module(source, options),
        };
        self.unfinished.pop();
        self.modules.insert(origin, module.clone());
        module
    }

    /// The module of `import "path"`, where the path starts from the folder of the importing file.
    pub(super) fn import_file(&mut self, written: &Location) -> Result<Module, Diagnostic> {
        let Some(Unfinished { origin: Origin::File(real, _), name }) = self.unfinished.last()
        else {
            return Err(Diagnostic::error(
                written.clone(),
                "a module of the library cannot import a file",
            ));
        };
        // A module has one meaning, whichever link led to it: the path starts from its real folder. It is shown as short
        // as the user's where that leads to the same place.
        let beside = |file: &Path| file.parent().unwrap_or(Path::new("")).join(written.text());
        let (real, short) = (beside(real), beside(Path::new(name)));
        let is_same = Origin::of(&real) == Origin::of(&short) || !(real.exists() || short.exists());
        let path = if is_same { short } else { real };
        self.refuse_cycle(&Origin::of(&path), written)?;
        let error = |cause: &dyn fmt::Display| {
            Diagnostic::error(
                written.clone(),
                format!("cannot import `{}`: {cause}", path.display()),
            )
        };
        if Format::of(&path) != Some(Format::Dl) {
            return Err(error(&"only a file whose name ends in `.dl` can be imported"));
        }
        self.file(&path).map_err(|cause| {
            error(&cause).with_help("the path starts from the folder of the importing file")
        })
    }

    pub(super) fn is_reading_library(&self) -> bool {
        matches!(self.unfinished.last(), Some(Unfinished { origin: Origin::Library(_), .. }))
    }

    /// The module of `import std.name`.
    pub(super) fn import_library(&mut self, written: &Location) -> Result<Module, Diagnostic> {
        let (name, origin) = (written.text(), Origin::Library(written.text().to_owned()));
        if let Some(module) = self.modules.get(&origin) {
            return Ok(module.clone());
        }
        self.refuse_cycle(&origin, written)?;
        let Some(source) = dlproof_stdlib::text(name).and_then(|text| Source::new(name, text).ok())
        else {
            let known = dlproof_stdlib::names().collect::<Vec<_>>().join("`, `");
            return Err(Diagnostic::error(written.clone(), format!("there is no module `{name}`"))
                .with_help(format!("the library has `{known}`; a file of your own is imported as in `import \"car.dl\"`"))
                .suggesting(name, dlproof_stdlib::names().map(|name| -> &str { name })));
        };
        Ok(self.build(origin, Format::Dl, &source))
    }

    fn refuse_cycle(&self, origin: &Origin, written: &Location) -> Result<(), Diagnostic> {
        let Some(start) = self.unfinished.iter().position(|module| module.origin == *origin) else {
            return Ok(());
        };
        let cycle = self.unfinished[start..].iter().chain(&self.unfinished[start..=start]);
        let names: Vec<&str> = cycle.map(|module| module.name.as_str()).collect();
        Err(Diagnostic::error(
            written.clone(),
            format!("the imports form a cycle: {}", names.join(" -> ")),
        ))
    }
}
