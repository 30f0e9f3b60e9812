//! The files of a module as one text.

use std::collections::HashMap;

use crate::File;

pub fn inline(files: &[File], module: &str) -> String {
    let files: HashMap<&str, &str> = files.iter().map(|file| (&*file.path, &*file.text)).collect();
    let mut text = format!("pub mod {} {{\n", module.rsplit("::").next().unwrap_or(module));
    append(&files, "", "mod.rs", &mut text);
    text + "}\n"
}

fn append(files: &HashMap<&str, &str>, folder: &str, name: &str, text: &mut String) {
    for line in files[&*format!("{folder}{name}")].lines() {
        let declaration = line.strip_suffix(';').filter(|_| name == "mod.rs");
        let Some((head, module)) =
            declaration.and_then(|line| Some((line, line.split_once("mod ")?.1)))
        else {
            text.extend([line, "\n"]);
            continue;
        };
        text.extend([head, " {\n"]);
        match files.contains_key(&*format!("{folder}{module}.rs")) {
            true => append(files, folder, &format!("{module}.rs"), text),
            false => append(files, &format!("{folder}{module}/"), "mod.rs", text),
        }
        text.push_str("}\n");
    }
}
