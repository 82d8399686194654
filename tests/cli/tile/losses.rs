//! When a value counts as lost, and which line a finding blames.

use super::*;
use crate::harness::codes;

#[test]
fn removing_what_the_new_tile_lacks_loses_nothing_unless_it_has_a_successor() {
    let (route, input) =
        ("{name: route, type: string, configurable: true, optional: true}", document(json!({ "route": "shop" })));
    for (new, expected) in [
        ("{name: size, type: integer, default: 1}", &[][..]),
        ("{name: route_name, type: string, configurable: true, optional: true}", &["value-lost"]),
    ] {
        let (report, _) = preview(&upgrade(route, new, "delete p['.properties.route'];"), "new --from old", &input);
        assert_eq!(codes(&report), expected, "{new}");
    }
}

quickjs_only! {
    use crate::harness::finding;

    #[test]
    fn a_mismatch_stands_at_the_branch_that_ran() {
        let labels = "{name: labels, type: multi_select_options, configurable: true, optional: true, options: [{name: date}]}";
        let body = "if (p['.properties.labels'].value === true) {
            p['.properties.labels'].value = ['date'];
        } else {
            p['.properties.labels'].value = 'none';
        }";
        let scratch = upgrade(labels, labels, body);
        assert_eq!(finding(&scratch.report("preview new --from old"), "schema-mismatch")["line"], 5);
    }

    #[test]
    fn a_loss_stands_at_the_line_that_overwrote_the_value() {
        let plans = |name| format!("{{name: {name}, type: collection, configurable: true, property_blueprints: [{{name: quota, type: integer, configurable: true, optional: true}}]}}");
        let body = "p['.properties.new_plans'] = p['.properties.old_plans'];
            delete p['.properties.old_plans'];
            p['.properties.new_plans'].value[0].quota = { value: null };";
        let input = document(json!({ "old_plans": [{ "guid": { "value": "g" }, "quota": { "value": 5 } }] }));
        let (report, _) = preview(&upgrade(&plans("old_plans"), &plans("new_plans"), body), "new --from old", &input);
        assert_eq!(finding(&report, "value-lost")["line"], 4);
    }
}
