//! What the UI may call. Each command only delegates, on a thread that may block.

use mstudio_studio::{Action, Answer, Error, Query, Studio};
use tauri::State;

#[tauri::command]
pub async fn act(studio: State<'_, Studio>, action: Action) -> Result<(), Error> {
    let studio = studio.inner().clone();
    blocking(move || studio.act(action)).await
}

#[tauri::command]
pub async fn query(studio: State<'_, Studio>, query: Query) -> Result<Answer, Error> {
    let studio = studio.inner().clone();
    blocking(move || studio.query(query)).await
}

async fn blocking<T: Send + 'static>(work: impl FnOnce() -> Result<T, Error> + Send + 'static) -> Result<T, Error> {
    tauri::async_runtime::spawn_blocking(work)
        .await
        .map_err(|panic| Error::new(format!("Migration Studio itself failed: {panic}")))?
}
