//! Reads and writes a document as JSON or as YAML, by the ending of its file's name.

use mstudio_document::{ReadError, Value, parse, rewrite};

use crate::{
    Finding, codes,
    shared::yaml::{self, Duplicates, YamlNode, YamlVersion},
};

fn is_yaml(name: &str) -> bool {
    [".yml", ".yaml"].iter().any(|ending| name.to_lowercase().ends_with(ending))
}

fn version_of(text: &str) -> YamlVersion {
    let mut head = text.lines().take_while(|line| !line.starts_with("---"));
    if head.any(|line| line.starts_with("%YAML 1.1")) { YamlVersion::V1_1 } else { YamlVersion::V1_2 }
}

fn read_yaml(text: &str) -> Result<YamlNode, ReadError> {
    yaml::read_as(text, Duplicates::Refuse, version_of(text))
}

pub fn read(name: &str, text: &str) -> Result<Value, ReadError> {
    if is_yaml(name) { read_yaml(text).map(|root| root.value) } else { parse(text) }
}

pub fn write(name: &str, text: &str, old: &Value, new: &Value) -> Result<String, Finding> {
    if !is_yaml(name) {
        return Ok(rewrite(text, old, new));
    }
    let refuse =
        |cause: &str| codes::UNREADABLE_INPUT.finding(format!("The result cannot be written into this YAML: {cause}."));
    let root = read_yaml(text).map_err(|error| Finding::unreadable(name, &error))?;
    if new.extent().depth > yaml::MAX_DEPTH {
        return Err(codes::LIMIT
            .finding(format!("The result nests deeper than the limit of {} levels for YAML.", yaml::MAX_DEPTH)));
    }
    let written = yaml::rewrite_as(text, &root, new, version_of(text));
    let written =
        written.ok_or_else(|| refuse("it would not read back the same. Check that the file has no '?' keys"))?;
    match text.contains('!') && yaml::count_tags(&written) < yaml::count_tags(text) {
        true => Err(refuse("a value with a tag, such as !Ref, was moved or removed, and scripts do not see tags")),
        false => Ok(written),
    }
}
