//! Tasks that real robots exported.

use crate::{desk::bundle, harness::real_data};

const SCRIPT: &str = "
export default {
  async gripper_move_skill({ parameter }) {
    parameter.gap = parameter.width
    delete parameter.width
    parameter.speed *= 1000
  },
  async lissajous({ parameter }) {
    parameter.pattern = parameter.velocity_profile
    delete parameter.velocity_profile
    parameter.duration *= 1000
  },
}";

#[test]
#[ignore = "needs STUDIO_REAL_DATA"]
fn only_the_migrated_values_and_the_stamp_differ_and_a_second_run_changes_nothing() {
    let folder = real_data("desk");
    let scratch = bundle(SCRIPT);
    crate::harness::copy(&folder, &scratch.path("in"));
    assert_eq!(scratch.report("migrate b in --out once")["summary"]["changed"], 2);
    let edits = [
        ("Pose4.task", r#""speed":0.01,"width":0.046"#, r#""speed":10,"gap":0.046"#),
        ("plug-in.task", r#""duration":5,"#, r#""duration":5000,"#),
    ];
    for (name, old, new) in edits {
        let expected = scratch.read(&format!("in/{name}")).replacen(old, new, 1);
        let expected = expected.replacen(r#""velocity_profile":{"loopsx""#, r#""pattern":{"loopsx""#, 1);
        let written = scratch.read(&format!("once/{name}"));
        let parts: Vec<_> = written.split(r#","bundle":{"name":"b","version":"1.1"}"#).collect();
        assert_eq!((parts.len(), parts.concat()), (2, expected), "{name}");
    }
    assert_eq!(scratch.report("migrate b once --out twice --again")["summary"]["unchanged"], 2);
    for (name, ..) in edits {
        assert_eq!(scratch.read(&format!("twice/{name}")), scratch.read(&format!("once/{name}")));
    }
}
