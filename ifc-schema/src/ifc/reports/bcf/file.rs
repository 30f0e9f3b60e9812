//! What a topic calls a model.

use std::path::{MAIN_SEPARATOR, Path};

use crate::ifc::reports::{CheckedModel, words::escaped};

pub struct File<'r> {
    pub model: &'r CheckedModel,
    /// Without folders. Tools find their model by it.
    pub name: &'r str,
    /// With the folders that tell it from others of its name.
    pub path: String,
}

impl<'r> File<'r> {
    /// An absolute path loses the folders that all such paths begin with, which mean nothing on
    /// the machine of whoever gets the report.
    pub fn all(models: &'r [CheckedModel]) -> impl Iterator<Item = Self> {
        let paths = models.iter().map(|model| Path::new(&model.name));
        let folders = paths.filter(|path| path.has_root()).filter_map(Path::parent);
        let shared = folders.reduce(|shared, folder| {
            shared.ancestors().find(|above| folder.starts_with(above)).unwrap_or(shared)
        });
        models.iter().map(move |model| {
            let whole = Path::new(&model.name);
            let path =
                whole.strip_prefix(shared.filter(|_| whole.has_root()).unwrap_or(".".as_ref()));
            Self {
                model,
                name: whole.file_name().and_then(|name| name.to_str()).unwrap_or(&model.name),
                path: path.unwrap_or(whole).to_string_lossy().replace(MAIN_SEPARATOR, "/"),
            }
        })
    }

    /// Its line in the header of a topic.
    pub fn markup(&self) -> String {
        let examined = self.model.outcome.as_ref().ok();
        let project = examined.and_then(|examined| examined.project.as_ref());
        let project = project.map(|id| format!(" IfcProject=\"{id}\"")).unwrap_or_default();
        let mut content = format!("<Filename>{}</Filename>", escaped(self.name));
        if self.path != self.name {
            content += &format!("<Reference>{}</Reference>", escaped(&self.path));
        }
        format!("    <File{project} isExternal=\"true\">{content}</File>\n")
    }
}
