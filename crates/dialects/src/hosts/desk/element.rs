//! The elements of a Task, and the part of each that a script sees.

use mstudio_document::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum ElementKind {
    App,
    Group,
    TimelineLink,
}

impl ElementKind {
    pub fn of(element: &Value) -> Self {
        let has = |key| !element[key].is_null();
        match () {
            () if has("timelineLink") => Self::TimelineLink,
            () if has("libraryItemId") || (!has("link") && has("containers")) => Self::Group,
            () => Self::App,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::App => "App",
            Self::Group => "Group",
            Self::TimelineLink => "timeline link",
        }
    }

    /// The field that says what the element is an instance of.
    pub fn link_field(self) -> &'static str {
        match self {
            Self::App => "link",
            Self::Group => "libraryItemId",
            Self::TimelineLink => "timelineLink",
        }
    }
}

/// The name of an element's state machine.
pub fn link(element: &Value) -> &str {
    element[ElementKind::of(element).link_field()].as_str().unwrap_or_default()
}

pub fn title(element: &Value) -> &str {
    let names = [element["name"].as_str(), Some(link(element)), element["id"].as_str()];
    names.into_iter().flatten().find(|name| !name.is_empty()).unwrap_or("Unnamed")
}

/// Each child, after the index of its container and its index there.
pub fn children(parent: &Value) -> impl Iterator<Item = (usize, usize, &Value)> {
    let containers = parent["containers"].items().iter().enumerate();
    containers.flat_map(|(container_index, container)| {
        container["elements"].items().iter().enumerate().map(move |(at, child)| (container_index, at, child))
    })
}

/// A child's pointer, counted from its parent.
pub fn child_pointer(container: usize, index: usize) -> String {
    format!("/containers/{container}/elements/{index}")
}

pub fn set_child(parent: &mut Value, container: usize, index: usize, child: Value) {
    if let Some(slot) = parent.at_mut(&child_pointer(container, index)) {
        *slot = child;
    }
}

/// `parent` with no element but the one at `pointer`, and the Groups around that.
pub fn isolated(parent: &Value, pointer: &str) -> Option<Value> {
    if pointer.is_empty() {
        return Some(parent.clone());
    }
    let (container, child) = children(parent).find_map(|(container, index, child)| {
        Some((
            container,
            isolated(child, mstudio_document::pointer::below(pointer, &child_pointer(container, index))?)?,
        ))
    })?;
    let mut alone = parent.clone();
    for (index, each) in alone.get_mut("containers")?.as_array_mut()?.iter_mut().enumerate() {
        each.set("elements", Vec::from_iter((index == container).then(|| child.clone())));
    }
    Some(alone)
}

/// The fields that the host shows a script. It sees `bundle` on this element, and what `bundle_of` gives on a child.
pub fn view(element: &Value, bundle: Value, bundle_of: &impl Fn(&Value) -> Value) -> Value {
    let kind = ElementKind::of(element);
    let field = |name: &'static str| Some((name, element.get(name)?.clone()));
    let identity = ["id", "name", kind.link_field()].map(field);
    let rest = (kind != ElementKind::TimelineLink).then(|| [Some(("bundle", bundle)), field("parameter")]);
    let child = |child: &Value| view(child, bundle_of(child), bundle_of);
    let container =
        |container: &Value| Value::object([("elements", container["elements"].items().iter().map(child).collect())]);
    let containers = (kind == ElementKind::Group)
        .then(|| ("containers", element["containers"].items().iter().map(container).collect()));
    Value::object(identity.into_iter().chain(rest.into_iter().flatten()).chain([containers]).flatten())
}
