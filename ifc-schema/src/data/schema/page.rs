//! The addresses of official pages.

use memchr::memmem;

/// The first line of `pages` is an address with `{Name}` or, in lower case, `{name}` in it.
///
/// If it has `{part}` too, each further line names a part of the schema and then declarations in
/// it, with a space after every word. A name that is in no part leads to the folder of all parts.
pub fn address(pages: &str, name: &str) -> String {
    let (template, parts) = pages.split_once('\n').unwrap_or((pages, ""));
    let address = template.replace("{Name}", name).replace("{name}", &name.to_ascii_lowercase());
    let Some((folder, rest)) = address.split_once("{part}") else { return address };
    let line = memmem::find(parts.as_bytes(), format!(" {name} ").as_bytes())
        .and_then(|place| parts[..place].rsplit('\n').next());
    match line.and_then(|line| line.split(' ').next()) {
        Some(part) => format!("{folder}{part}{rest}"),
        None => folder.to_owned(),
    }
}
