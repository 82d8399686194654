//! What holds for any component's markup.

use super::design::Template;
use crate::probes::parts;

pub fn template(bytes: &[u8]) {
    let [html] = parts(bytes);
    let directives = Template::read(&format!("<p doc-editable=\"lead\">{html}")).directives;
    assert_eq!(directives[0].name, "lead", "broken markup costs no directive before it");
    for (at, directive) in directives.iter().enumerate().skip(1) {
        assert!(html.contains(&directive.name), "a name is the markup's own");
        assert!(directives[..at].iter().all(|other| other.name != directive.name), "a name is declared once");
    }
}
