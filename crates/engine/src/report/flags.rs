//! Remedies in the command line's words. The JSON report and an error's `Display` have them too.

use std::sync::LazyLock;

use mstudio_dialects::{DIALECTS, Finding, Remedy, WayOut};
use mstudio_sandbox::node::NodeProgram;

use crate::{runtime::how_to_get_node, store::database::PASSWORD_VARIABLE};

/// A finding's message, and then its remedies.
pub fn message_with_flags(finding: &Finding) -> String {
    with_flags(&finding.message, &finding.remedies)
}

/// `message`, and then a sentence for each remedy.
pub fn with_flags(message: &str, remedies: &[Remedy]) -> String {
    let mut text = message.to_owned();
    let mut is_alternative = false;
    for remedy in remedies {
        let mut sentence = sentence(remedy);
        if sentence.is_empty() {
            continue;
        }
        // These take no "or": a copy is where a doubt is settled, and the other two begin with their own "if".
        let stands_alone = matches!(remedy, Remedy::MigrateCopy { .. } | Remedy::Settle { .. } | Remedy::Again { .. });
        if is_alternative && !stands_alone {
            sentence.insert_str(0, "or ");
        }
        sentence[..1].make_ascii_uppercase();
        text.extend([if text.is_empty() { "" } else { " " }, &sentence]);
        is_alternative = !matches!(remedy, Remedy::MigrateCopy { .. });
    }
    text
}

/// Each sentence begins with a lower-case ASCII letter. A command at its end gets no full stop, so it can be copied.
/// It is empty where the message says all.
fn sentence(remedy: &Remedy) -> String {
    match remedy {
        Remedy::NameOldBundle => "name the old version with --from.".to_owned(),
        Remedy::NameStartingVersion => "give the starting version with --from-version.".to_owned(),
        Remedy::SetOption { name, value } => {
            let spec = DIALECTS.iter().flat_map(|dialect| dialect.options()).find(|spec| spec.name == name);
            match value.as_deref().map(quoted).or(spec.and_then(|spec| spec.value_name).map(str::to_owned)) {
                Some(value) => format!("use --{name} {value}."),
                None => format!("use --{name}."),
            }
        }
        Remedy::ChooseOption { name, .. } => format!("name one with --{name}."),
        Remedy::RemoveOption { name } => format!("leave out --{name}."),
        Remedy::ChooseDialect { dialects } if let [only] = &dialects[..] => format!("use --dialect {only}."),
        Remedy::ChooseDialect { dialects } => format!("choose one with --dialect ({}).", dialects.join(", ")),
        Remedy::AddDependency => "name a dependency that lies elsewhere with --with.".to_owned(),
        Remedy::AddBundle => "name a further bundle with --also.".to_owned(),
        Remedy::ChooseEncoding => "to read it as it is, name its code page with --encoding.".to_owned(),
        Remedy::WriteToZip => "use --out with a new name that ends in .zip.".to_owned(),
        Remedy::SetTimeLimit => "set another limit with --time-limit.".to_owned(),
        Remedy::Draft => "start from the script that `mstudio draft` writes.".to_owned(),
        Remedy::AddLine { .. } => String::new(),
        Remedy::ListCodes => "see `mstudio explain` for all codes.".to_owned(),
        Remedy::RunInNode => with_node("run it in Node with --runtime node."),
        Remedy::CompareWithNode => with_node("compare with Node, by --runtime both."),
        Remedy::RunInQuickJs => "use --runtime quickjs.".to_owned(),
        Remedy::AllowWeakConfinement => {
            "if you trust the bundle and its packages, add --allow-weak-confinement.".to_owned()
        }
        Remedy::WriteInPlace => "use --in-place.".to_owned(),
        Remedy::WriteToFolder => "use --out with a new folder.".to_owned(),
        Remedy::Overwrite => "use --overwrite.".to_owned(),
        Remedy::MigrateCopy { path } => format!("migrate it with --in-place, in the copy {path}."),
        Remedy::Settle { when, way, only } => {
            let flag = match way {
                WayOut::Redo => "--redo, which starts from the original",
                WayOut::MarkMigrated => "--mark-migrated",
                WayOut::AsNew => "--as-new",
            };
            format!("if {when}, add {}{flag}.", only_flag(only.as_deref()))
        }
        Remedy::Again { when, only } => format!("if {when}, add {}--again.", only_flag(only.as_deref())),
        Remedy::SkipRedo => "run the command without --redo to see the other ways.".to_owned(),
        Remedy::Resume { .. } => "add --resume to migrate only the rest.".to_owned(),
        Remedy::Undo { run } => format!("take it back first: mstudio undo {run}"),
        Remedy::GivePassword { .. } => format!(
            "name it as http://USER:PASSWORD@HOST/NAME (for undo, with --database), or name the user there and set \
             {PASSWORD_VARIABLE}."
        ),
        Remedy::AddView { database } => format!("to add it: mstudio add-view BUNDLE {database}"),
    }
}

fn with_node(sentence: &str) -> String {
    static HAS_NODE: LazyLock<bool> = LazyLock::new(|| NodeProgram::named().is_some());
    if *HAS_NODE { sentence.to_owned() } else { format!("{sentence} First {}.", how_to_get_node()) }
}

fn only_flag(only: Option<&str>) -> String {
    let flag = |only: &str| format!("--only{}{} ", if only.starts_with('-') { "=" } else { " " }, quoted(only));
    only.map(flag).unwrap_or_default()
}

/// As one word of a POSIX shell.
pub(crate) fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|character| character.is_alphanumeric() || "#/._-:@+,=".contains(character));
    if is_plain && !word.starts_with(['#', '-']) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_further_remedy_is_another_way() {
        let remedies = [Remedy::NameOldBundle, Remedy::set_option("applied-through")];
        let expected = "No record. Name the old version with --from. Or use --applied-through TIMESTAMP.";
        assert_eq!(with_flags("No record.", &remedies), expected);
    }

    #[test]
    fn a_documents_name_can_be_pasted_into_a_shell() {
        let remedy = |only: &str| Remedy::Again { when: "it has not".into(), only: Some(only.to_owned()) };
        assert_eq!(with_flags("", &[remedy("a.json#2")]), "If it has not, add --only a.json#2 --again.");
        assert_eq!(with_flags("", &[remedy("-it's")]), r"If it has not, add --only='-it'\''s' --again.");
    }
}
