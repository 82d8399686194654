use proptest::{prelude::*, test_runner::RngSeed};

use super::{Type, parse};

const WHOLE: &str = r#"require "vendor_lib" -- a comment with } and "
press {
  port success child("a").port("done") and parameter.parameterType > 1
  clientData { type : "group"; name : "Press"; contextMenu: @{ <b>{{ } it's -- }@; }
  --> first <- wait { parameterType { int other; } } where { other: parameter.force; }
  parameterType {
    { [16]float pose; []float joint_angles } target;   -- type first
    [3]float tolerance; int type; string where; bool on
  }
  entry @{ if x then setResult({a = "}"}) end }@
} where { target: nil; tolerance: [0.015, -1e-3, 60.]; type: 2 * (1 + .5); where: table; on: true }"#;

#[test]
fn only_the_root_counts() {
    let machine = parse(WHOLE).unwrap();
    assert_eq!((machine.name.as_str(), machine.is_group), ("press", true));
    let fields: Vec<_> =
        machine.parameter.fields().iter().map(|(name, declared)| format!("{declared} {name}")).collect();
    assert_eq!(fields, ["struct target", "[3]float tolerance", "int type", "string where", "bool on"]);
    assert_eq!(machine.parameter.field("target").unwrap().field("joint_angles").unwrap().to_string(), "[]float");
    let defaults = r#"{"target":null,"tolerance":[0.015,-0.001,60],"type":3,"where":"table","on":true}"#;
    assert_eq!(machine.defaults.to_json(), defaults);
    assert_eq!(parse(&WHOLE.replace('\n', "\r\n")).unwrap(), machine);
}

#[test]
fn the_whole_type_need_not_be_a_struct() {
    let machine = parse("wait { parameterType float } where 1.5").unwrap();
    assert_eq!((machine.parameter, machine.defaults.as_f64()), (Type::Float, Some(1.5)));
}

#[test]
fn an_error_has_its_place() {
    let error = parse("a {\n  parameterType { float x float y; }\n}").unwrap_err();
    assert_eq!(error.to_string(), "line 2, column 27: expected ';', but found 'float'");
    assert_eq!(parse("a { entry @{ x }").unwrap_err().to_string(), "line 1, column 11: this @{ is never closed");
    assert!(parse(&format!("a {{ {} }}", "(".repeat(100_000))).unwrap_err().message.contains("100 levels"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damage_gives_a_machine_or_an_error_within_the_file(from in 0..WHOLE.len(), cut in 0..40usize, patch in "[{}\\[\\]()@\"'.;:e1é\n<>-]{0,6}") {
        let source = [&WHOLE[..from], &patch, &WHOLE[(from + cut).min(WHOLE.len())..]].concat();
        if let Err(error) = parse(&source) {
            prop_assert!(error.position.line as usize <= source.split('\n').count());
        }
    }
}
