//! The engine itself: a pool of warm workers.

use std::{
    num::NonZero,
    path::PathBuf,
    sync::{Arc, Mutex},
};

use mstudio_sandbox::process::Pool;

use crate::{link::LoadedSnapshot, runtime::NodeWorkers};

/// Each job is a thread and a process. More than this would only exhaust the system.
const MOST_WORKERS: usize = 256;

pub struct Engine {
    pub(crate) pool: Pool<LoadedSnapshot>,
    pub(crate) node: Mutex<Option<Arc<NodeWorkers>>>,
    pub(crate) jobs: usize,
}

impl Engine {
    /// `jobs` is how many workers one run may use; by default one for each core.
    pub fn new(jobs: Option<NonZero<usize>>) -> Self {
        Self::with_program(Pool::<LoadedSnapshot>::own_program(), jobs)
    }

    /// With workers started from another program, which calls [`crate::worker::serve_if_asked`].
    pub fn with_program(program: PathBuf, jobs: Option<NonZero<usize>>) -> Self {
        let jobs = jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get).min(MOST_WORKERS);
        Self { pool: Pool::new(program), node: Mutex::default(), jobs }
    }
}

/// Where journals and settings live. It may not exist yet.
pub fn data_folder() -> Result<PathBuf, crate::Error> {
    let chosen = std::env::var_os("MSTUDIO_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(dirs::data_local_dir()?.join("migration-studio"))).ok_or_else(|| {
        crate::Error::Refused(
            "This user has no data folder. Set MSTUDIO_HOME to a folder for the studio's records.".into(),
        )
    })
}
