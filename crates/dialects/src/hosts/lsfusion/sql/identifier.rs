//! Spells a name for PostgreSQL.

/// The words that cannot be a column's or a table's name without quotes.
const RESERVED: &str = "\
    all analyse analyze and any array as asc asymmetric authorization binary both case cast check collate \
    collation column concurrently constraint create cross current_catalog current_date current_role \
    current_schema current_time current_timestamp current_user default deferrable desc distinct do else end \
    except false fetch for foreign freeze from full grant group having ilike in initially inner intersect into is \
    isnull join lateral leading left like limit localtime localtimestamp natural not notnull null offset on only \
    or order outer overlaps placing primary references returning right select session_user similar some symmetric \
    system_user table tablesample then to trailing true union unique user using variadic verbose when where \
    window with";

/// Unquoted, as the platform writes it. A reserved word, which the short policy can give, is quoted
/// in the lower case that PostgreSQL would have folded it to.
pub fn spell(name: &str) -> String {
    let folded = name.to_lowercase();
    if RESERVED.split(' ').any(|word| word == folded) { format!("\"{folded}\"") } else { name.to_owned() }
}
