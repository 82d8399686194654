//! The native menu, built from the UI's one list of commands.

use serde::Deserialize;
use tauri::AppHandle;
use tauri::menu::{Menu, MenuItem, SubmenuBuilder};

#[derive(Deserialize)]
pub struct Heading {
    title: String,
    groups: Vec<Vec<Item>>,
}

#[derive(Deserialize)]
struct Item {
    id: String,
    title: String,
    accelerator: Option<String>,
    enabled: bool,
}

#[tauri::command]
pub async fn set_menu(app: AppHandle, headings: Vec<Heading>) -> tauri::Result<()> {
    let menu = Menu::new(&app)?;
    // A Mac expects the application's own menu first, and pastes only through menu items.
    let on_mac = cfg!(target_os = "macos");
    if on_mac {
        let own = SubmenuBuilder::new(&app, "Migration Studio");
        menu.append(&own.about(None).separator().hide().hide_others().build()?)?;
    }
    for heading in headings {
        let mut submenu = SubmenuBuilder::new(&app, &heading.title);
        if on_mac && heading.title == "Edit" {
            submenu = submenu.undo().redo().cut().copy().paste().select_all().separator();
        }
        for (index, group) in heading.groups.into_iter().enumerate() {
            if index > 0 {
                submenu = submenu.separator();
            }
            for item in group {
                let item = MenuItem::with_id(&app, item.id, item.title, item.enabled, item.accelerator)?;
                submenu = submenu.item(&item);
            }
        }
        menu.append(&submenu.build()?)?;
    }
    app.set_menu(menu).map(drop)
}
