// Generated from crates/engine/src/report/labels.rs by `UPDATE_TYPES=1 cargo test --lib labels`.
// biome-ignore-all format: generated

export const VARIES = "differs in a real run";

export const EXAMPLE = "an example";

export const TELL_AUTHOR = "Tell the bundle’s author:";

export const ORPHAN = "has no sample any more";

export const CHANGE_LABELS = {
  "added": {"text":"added","tone":"success","sign":"+"},
  "removed": {"text":"removed","tone":"danger","sign":"-"},
  "changed": {"text":"changed","tone":"warning","sign":"~"},
  "renamed": {"text":"renamed","tone":"accent","sign":"→"},
  "moved": {"text":"moved","tone":"accent","sign":"↕"},
} as const;

export const STATUS_LABELS = {
  "changed": {"text":"changed","tone":"accent","sign":"●"},
  "unchanged": {"text":"unchanged","tone":"neutral","sign":"○"},
  "failed": {"text":"failed","tone":"danger","sign":"✗"},
  "conflict": {"text":"conflict","tone":"danger","sign":"!"},
} as const;

export const RULE_LABELS = {
  "default": {"text":"default","tone":"neutral","meaning":"The new schema declares it, so the host gave it its default"},
  "undeclared": {"text":"no longer declared","tone":"neutral","meaning":"The new schema does not declare it, so the host deleted it"},
  "stamp": {"text":"stamp","tone":"neutral","meaning":"The record that keeps this from being migrated twice"},
} as const;

export const SEVERITY_LABELS = {
  "error": {"text":"Error","tone":"danger"},
  "warning": {"text":"Warning","tone":"warning"},
  "note": {"text":"Note","tone":"neutral"},
} as const;

export const REVIEW_LABELS = {
  "failed": {"text":"Cannot be migrated","tone":"danger","meaning":"These stay as they are."},
  "conflict": {"text":"In conflict, not migrated","tone":"warning","meaning":"These were left alone."},
  "warned": {"text":"With warnings","tone":"warning","meaning":"A warning does not stop a migration."},
  "withheld": {"text":"Not written","tone":"neutral","meaning":"These are as they were."},
  "changed": {"text":"Will change","tone":"accent"},
  "migratedBefore": {"text":"Migrated before","tone":"neutral","meaning":"The bundle is not applied twice."},
  "unchanged": {"text":"No change needed","tone":"neutral"},
  "leftOut": {"text":"Left out","tone":"neutral","meaning":"These are not touched."},
} as const;

export const OUTCOME_LABELS = {
  "failed": {"text":"Not migrated","tone":"danger","meaning":"These are as they were."},
  "conflict": {"text":"In conflict, not migrated","tone":"warning","meaning":"These were left alone."},
  "warned": {"text":"With warnings","tone":"warning","meaning":"A warning does not stop a migration."},
  "withheld": {"text":"Not written","tone":"neutral","meaning":"These are as they were."},
  "changed": {"text":"Migrated","tone":"success"},
  "migratedBefore": {"text":"Migrated before","tone":"neutral","meaning":"The bundle is not applied twice."},
  "unchanged": {"text":"No change needed","tone":"neutral"},
  "leftOut": {"text":"Left out","tone":"neutral","meaning":"These are not touched."},
} as const;
