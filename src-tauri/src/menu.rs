//! The native menu, built from the UI's one list of commands.

use serde::Deserialize;
use tauri::menu::{Menu, MenuItem, MenuItemKind, SubmenuBuilder};
use tauri::{AppHandle, Wry};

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
    let shown = shown_items(&app)?;
    let wanted = || headings.iter().flat_map(|heading| &heading.groups).flatten();
    // A new menu would close the one that the user has open.
    if shown.iter().map(|item| item.id().as_ref()).eq(wanted().map(|item| item.id.as_str())) {
        return shown.iter().zip(wanted()).try_for_each(|(item, wanted)| item.set_enabled(wanted.enabled));
    }
    // GTK prints a warning for each shortcut that goes with its menu.
    shown.iter().try_for_each(|item| item.set_accelerator(None::<&str>))?;
    app.set_menu(build(&app, headings)?).map(drop)
}

fn shown_items(app: &AppHandle) -> tauri::Result<Vec<MenuItem<Wry>>> {
    let Some(menu) = app.menu() else { return Ok(Vec::new()) };
    let mut items = Vec::new();
    for submenu in menu.items()?.iter().filter_map(MenuItemKind::as_submenu) {
        items.extend(submenu.items()?.iter().filter_map(MenuItemKind::as_menuitem).cloned());
    }
    Ok(items)
}

fn build(app: &AppHandle, headings: Vec<Heading>) -> tauri::Result<Menu<Wry>> {
    let menu = Menu::new(app)?;
    // A Mac expects the application's own menu first, and pastes only through menu items.
    let on_mac = cfg!(target_os = "macos");
    if on_mac {
        let application = SubmenuBuilder::new(app, "Migration Studio");
        menu.append(&application.about(None).separator().hide().hide_others().build()?)?;
    }
    for heading in headings {
        let mut submenu = SubmenuBuilder::new(app, &heading.title);
        if on_mac && heading.title == "Edit" {
            submenu = submenu.undo().redo().cut().copy().paste().select_all().separator();
        }
        for (index, group) in heading.groups.into_iter().enumerate() {
            if index > 0 {
                submenu = submenu.separator();
            }
            for item in group {
                let item = MenuItem::with_id(app, item.id, item.title, item.enabled, item.accelerator)?;
                submenu = submenu.item(&item);
            }
        }
        menu.append(&submenu.build()?)?;
    }
    Ok(menu)
}
