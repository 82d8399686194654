//! The blueprints and jobs that tile-generator makes of a `tile.yml`, with those that the file never mentions.

use mstudio_document::Value;
use mstudio_sandbox::Files;

use super::{Declaration, Origin, YamlFile};
use crate::hosts::tile::blueprint::text_of;

const BUILDPACKS: [&str; 2] = ["buildpack", "decorator"];
const BROKERS: [&str; 3] = ["app-broker", "docker-app-broker", "external-broker"];
/// All other types of package are deployed by the two errands that the generator adds.
const WITHOUT_ERRANDS: [&str; 3] = ["bosh-release", "docker-bosh", "helm"];
/// A job's property loses all other keys, even its default.
const KEYS_IN_JOB: [&str; 5] = ["name", "type", "optional", "configurable", "freeze_on_deploy"];

/// A blueprint or a job, with the pointer of what causes it in the `tile.yml`.
type Made = (Value, String);

pub fn build(declaration: &mut Declaration, files: &Files) {
    let manifest = &declaration.value.clone();
    let (of_jobs, of_tile): (Vec<_>, Vec<_>) =
        written(manifest).partition(|(property, _)| property.get("job").is_some());
    let blueprints = [implied(manifest), plan_forms(manifest).collect(), of_tile].concat();
    let blueprints = listed(&mut declaration.origins, "/property_blueprints", blueprints);
    declaration.value.set("property_blueprints", blueprints);
    let mut built_jobs = Vec::new();
    for (index, (name, has_app_credentials, at)) in jobs(manifest).into_iter().enumerate() {
        let vm = with(
            blueprint("vm_credentials", "salted_credentials", false),
            "default",
            Value::object([("identity", "vcap".into())]),
        );
        let app = has_app_credentials.then(|| blueprint("app_credentials", "salted_credentials", false));
        let credentials = [vm].into_iter().chain(app).map(|blueprint| (blueprint, at.clone()));
        let own =
            of_jobs.iter().filter(|(property, _)| property["job"].as_str() == Some(&name)).map(|(property, at)| {
                let kept = property.members().iter().filter(|(key, _)| KEYS_IN_JOB.contains(&key.as_str()));
                (Value::object(kept.cloned()), at.clone())
            });
        let list = format!("/job_types/{index}/property_blueprints");
        let blueprints = listed(&mut declaration.origins, &list, credentials.chain(own).collect());
        built_jobs.push(Value::object([("name", name.into()), ("property_blueprints", blueprints)]));
    }
    let built = &mut declaration.value;
    built.set("job_types", built_jobs);
    let history = files.text("tile-history.yml").ok().and_then(|text| YamlFile::parse("", text).ok());
    let version = history.and_then(|history| text_of(&history.root.value["version"]));
    // The generator copies each key that it does not know over its own.
    for (key, value) in [("product_version", version), ("minimum_version_for_upgrade", Some("0.0.1".to_owned()))] {
        if let Some(value) = value.filter(|_| manifest.get(key).is_none()) {
            built.set(key, value);
        }
    }
}

/// The blueprints as the list at `built`, with the origin of each recorded.
fn listed(origins: &mut Vec<Origin>, built: &str, all: Vec<Made>) -> Value {
    let record = |(index, (blueprint, written)): (usize, Made)| {
        origins.push(Origin { built: format!("{built}/{index}"), file: 0, written });
        blueprint
    };
    all.into_iter().enumerate().map(record).collect()
}

fn blueprint(name: &str, kind: &str, is_configurable: bool) -> Value {
    Value::object([("name", name.into()), ("type", kind.into()), ("configurable", is_configurable.into())])
}

fn with(mut blueprint: Value, key: &str, value: Value) -> Value {
    blueprint.set(key, value);
    blueprint
}

/// How the generator spells the name of a property or a package.
fn spelled(name: &Value) -> String {
    text_of(name).unwrap_or_default().to_lowercase().replace('-', "_")
}

/// Each entry of the list at a pointer, with its own pointer.
fn entries<'m>(manifest: &'m Value, list: &str) -> impl Iterator<Item = (&'m Value, String)> + use<'m> {
    let (items, list) = (manifest.at(list).map(Value::items).unwrap_or_default(), list.to_owned());
    items.iter().enumerate().map(move |(index, item)| (item, format!("{list}/{index}")))
}

fn is_of(package: &Value, types: &[&str]) -> bool {
    package["type"].as_str().is_some_and(|kind| types.contains(&kind))
}

/// The entries of `properties`, and then those of the forms, which operators may set unless they say otherwise.
fn written(manifest: &Value) -> impl Iterator<Item = Made> {
    let in_forms = entries(manifest, "/forms").flat_map(|(_, form)| entries(manifest, &format!("{form}/properties")));
    let all = entries(manifest, "/properties").map(|entry| (entry, false)).chain(in_forms.map(|entry| (entry, true)));
    all.map(|((declared, at), is_in_form)| {
        let mut property = declared.clone();
        if declared.get("name").is_some() {
            property.set("name", spelled(&declared["name"]));
            property.set("configurable", declared["configurable"].as_bool().unwrap_or(is_in_form));
            property.set("default", declared.get("default").unwrap_or(&declared["value"]).clone());
        }
        (property, at)
    })
}

/// The properties that the tile as a whole and each of its packages bring.
fn implied(manifest: &Value) -> Vec<Made> {
    let mut all = Vec::new();
    let setting = |name: &str, kind, given: &Value, usual: Value| {
        with(blueprint(name, kind, true), "default", if given.is_null() { usual } else { given.clone() })
    };
    if manifest["standalone"] != true.into() {
        let tile = text_of(&manifest["name"]).unwrap_or_default();
        let places = ["org", "space"].map(|key| (key, "string", format!("{tile}-{key}").into()));
        let switches =
            ["apply_open_security_group", "allow_paid_service_plans"].map(|key| (key, "boolean", false.into()));
        let settings = places.into_iter().chain(switches);
        all.extend(settings.map(|(key, kind, usual)| (setting(key, kind, &manifest[key], usual), format!("/{key}"))));
    }
    let first_of = |kind| entries(manifest, "/packages").find(|(package, _)| is_of(package, &[kind])).map(|(_, at)| at);
    if let Some(at) = first_of("docker-bosh") {
        let names = ["generated_rsa_cert_credentials", "nats_client_cert"];
        all.extend(names.map(|name| (blueprint(name, "rsa_cert_credentials", false), at.clone())));
    }
    all.extend(first_of("helm").map(|at| (blueprint("pks_cluster", "string", true), at)));
    for (package, at) in entries(manifest, "/packages") {
        let named = |key: &str| format!("{}_{key}", spelled(&package["name"]));
        let of_package = |key, kind, usual| (setting(&named(key), kind, &package[key], usual), at.clone());
        all.extend(is_of(package, &BUILDPACKS).then(|| of_package("buildpack_order", "integer", 99.into())));
        all.extend(
            is_of(package, &BROKERS).then(|| of_package("enable_global_access_to_plans", "boolean", false.into())),
        );
        if is_of(package, &["external-broker"]) {
            let access = [("url", "string"), ("user", "string"), ("password", "secret")];
            all.extend(access.map(|(key, kind)| (blueprint(&named(key), kind, true), at.clone())));
        }
    }
    all
}

/// Each form of service plans is a collection, whose rows have a name beside the form's own fields.
fn plan_forms(manifest: &Value) -> impl Iterator<Item = Made> {
    const OLD_FORM: &str = "dynamic_service_plans";
    let old = manifest.get(OLD_FORM).map(|fields| {
        (Value::object([("name", OLD_FORM.into()), ("properties", fields.clone())]), format!("/{OLD_FORM}"))
    });
    old.into_iter().chain(entries(manifest, "/service_plan_forms").map(|(form, at)| (form.clone(), at))).map(
        |(form, at)| {
            let fields = [blueprint("guid", "uuid", false), blueprint("name", "string", true)];
            let mut collection = blueprint(&text_of(&form["name"]).unwrap_or_default(), "collection", true);
            collection.set("optional", form["optional"].as_bool().unwrap_or(true));
            collection.set(
                "property_blueprints",
                fields.iter().chain(form["properties"].items()).cloned().collect::<Value>(),
            );
            (collection, at)
        },
    )
}

/// Each job's name, whether it has `app_credentials`, and its package's pointer.
fn jobs(manifest: &Value) -> Vec<(String, bool, String)> {
    let mut all: Vec<(String, bool, String)> = Vec::new();
    for (package, at) in entries(manifest, "/packages") {
        let errands = |subject: &str| vec![format!("deploy-{subject}"), format!("delete-{subject}")];
        let mut names = match package["type"].as_str().unwrap_or_default() {
            "bosh-release" => package["jobs"].items().iter().filter_map(|job| text_of(&job["name"])).collect(),
            "docker-bosh" => vec![format!("docker-bosh-{}", spelled(&package["name"]))],
            "helm" => errands("charts"),
            "decorator" => errands("meta-buildpack"),
            _ => Vec::new(),
        };
        names.extend(if is_of(package, &WITHOUT_ERRANDS) { Vec::new() } else { errands("all") });
        names.retain(|name| all.iter().all(|(known, ..)| known != name));
        all.extend(names.into_iter().map(|name| (name, !is_of(package, &["bosh-release"]), at.clone())));
    }
    all
}
