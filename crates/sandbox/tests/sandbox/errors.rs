//! Errors name the user's file, line and column.

use crate::bundle::{failure, line, node_rules, place, result, run};

#[test]
fn a_syntax_error_is_placed_in_its_own_file() {
    let files = [("main.mjs", "import './b.mjs';"), ("b.mjs", "const a = 1;\nconst é = ;")];
    let failure = result(node_rules(), &files).unwrap_err();
    assert!(failure.message.starts_with("SyntaxError"), "{failure}");
    assert_eq!(place(&failure.location), "b.mjs:2:11");
}

#[test]
fn a_redeclaration_is_placed() {
    for path in ["main.mjs", "main.js"] {
        let failure = result(node_rules(), &[(path, "let a = 1;\nlet a = 2;")]).unwrap_err();
        assert_eq!(line(&failure.location), format!("{path}:2"), "{failure}");
    }
}

#[test]
fn columns_count_characters_of_the_source() {
    for path in ["main.mjs", "main.js", "odd (copy).js"] {
        let failure = result(node_rules(), &[(path, "'éé'; missing();")]).unwrap_err();
        assert_eq!(failure.message, "ReferenceError: missing is not defined");
        assert_eq!(place(&failure.location), format!("{path}:1:7"));
    }
}

#[test]
fn an_error_after_an_await_has_its_line() {
    for statement in ["app.gone.force = 1;", "app.gone.force *= 2;", "return app.gone.force;", "JSON.parse('{');"] {
        let failure = failure(run(&format!("const app = {{}};\nawait null;\n{statement}\napp.x = 1;")));
        assert_eq!(line(&failure.location), "main.mjs:4", "{statement}");
    }
}

#[test]
fn an_error_in_a_package_is_placed_at_its_caller() {
    let files =
        [("main.js", "\nrequire('p')();"), ("node_modules/p/index.js", "module.exports = () => { throw Error('x') }")];
    assert_eq!(line(&result(node_rules(), &files).unwrap_err().location), "main.js:2");
}

#[test]
fn a_thrown_value_that_is_no_error_is_shown() {
    assert_eq!(failure(run("throw { reason: 1 };")).message, r#"The script threw {"reason":1}"#);
    assert_eq!(failure(run("throw 'no';")).message, r#"The script threw "no""#);
}
