//! What holds for any component's markup.

use super::design::Template;
use crate::probes::parts;

pub fn template(bytes: &[u8]) {
    let [html] = parts(bytes);
    let directives = Template::read(&format!("<p doc-editable=\"lead\">{html}")).directives;
    assert_eq!(directives[0].name, "lead", "broken markup costs no directive before it");
    // The standard decodes references, and replaces a carriage return and a zero byte.
    let is_verbatim = !html.contains(['&', '\r', '\0']);
    for (at, directive) in directives.iter().enumerate().skip(1) {
        assert!(!is_verbatim || html.contains(&directive.name), "a name comes from the markup");
        assert!(directives[..at].iter().all(|other| other.name != directive.name), "a name is declared once");
    }
}
