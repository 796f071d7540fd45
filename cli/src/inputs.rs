//! The files that a command reads. `-` is standard input, and a folder stands for its files.

use std::{
    fmt,
    fs::{self, File},
    io::{self, Cursor, Read},
    path::{Path, PathBuf},
};

use isotailor_codegen::Problem;

/// The kind of an input shows within this many bytes.
const SNIFFED: usize = 512;

#[derive(Clone)]
pub(crate) struct Input(PathBuf);

impl Input {
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    pub(crate) fn open(&self) -> Result<Box<dyn Read + Send>, Problem> {
        if self.0 == Path::new("-") {
            return Ok(Box::new(io::stdin()));
        }
        Ok(Box::new(File::open(&self.0).map_err(|error| self.unreadable(&error))?))
    }

    /// Opens it, and says whether it holds ISO 15022 messages.
    pub(crate) fn open_either(&self) -> Result<(bool, impl Read + Send + use<>), Problem> {
        let (mut rest, mut start) = (self.open()?, Vec::new());
        let mut chunk = [0; SNIFFED];
        // A pipe gives what it has. XML shows at once, and must not wait for more.
        while start.len() < SNIFFED && !start.trim_ascii_start().starts_with(b"<") {
            match rest.read(&mut chunk) {
                Ok(0) => break,
                Ok(length) => start.extend(&chunk[..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(self.unreadable(&error)),
            }
        }
        let is_file = self.0 != Path::new("-") && start.len() == SNIFFED;
        Ok((isotailor_mt::is_mt(&start), Sniffed { start: Cursor::new(start), rest, is_file }))
    }

    /// Its length in bytes, if it is an ordinary file.
    pub(crate) fn size(&self) -> Option<u64> {
        let metadata = fs::metadata(&self.0).ok().filter(|_| self.0 != Path::new("-"))?;
        metadata.is_file().then_some(metadata.len())
    }

    pub(crate) fn unreadable(&self, cause: &dyn fmt::Display) -> Problem {
        Problem::new(format!("cannot read {self}: {cause}"))
    }
}

/// An input whose start has been read already.
struct Sniffed {
    start: Cursor<Vec<u8>>,
    rest: Box<dyn Read + Send>,
    is_file: bool,
}

impl Read for Sniffed {
    /// A file's start comes together with what follows, since a message in two parts is read twice.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.start.read(buffer)? {
            0 => self.rest.read(buffer),
            // An error comes again with the next call.
            length if self.is_file => {
                Ok(length + self.rest.read(&mut buffer[length..]).unwrap_or(0))
            }
            length => Ok(length),
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.display().fmt(f)
    }
}

/// The inputs in order. A folder's files come by name, with those of its subfolders and without
/// hidden ones.
pub(crate) fn expand(paths: &[PathBuf]) -> Vec<Result<Input, Problem>> {
    let mut inputs = Vec::new();
    for path in paths {
        let before = inputs.len();
        add(path, path.is_dir(), &mut inputs);
        if inputs.len() == before {
            inputs.push(Err(Input::new(path).unreadable(&"the folder holds no files")));
        }
    }
    inputs
}

fn add(path: &Path, is_folder: bool, inputs: &mut Vec<Result<Input, Problem>>) {
    if !is_folder {
        return inputs.push(Ok(Input::new(path)));
    }
    match fs::read_dir(path).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(mut entries) => {
            entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
            entries.sort_by_cached_key(fs::DirEntry::file_name);
            // A link to a folder is not followed, since it could lead in a circle.
            let is_folder =
                |entry: &fs::DirEntry| entry.file_type().is_ok_and(|kind| kind.is_dir());
            entries.iter().for_each(|entry| add(&entry.path(), is_folder(entry), inputs));
        }
        Err(error) => inputs.push(Err(Input::new(path).unreadable(&error))),
    }
}
