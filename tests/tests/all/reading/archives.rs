//! ifcZIP, and the replacing of files.

use std::{
    fs,
    io::{Cursor, Read, Write},
    sync::atomic::AtomicBool,
};

use ifc_express::{AnyVersion, Error, Format, Model, ReadOptions};
use ifc_express_tests::file;
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::ifc4;

/// A member with the content `@` is a model.
fn archive(members: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        let content = content.replace('@', &file("IFC4", "#1=IFCMATERIAL('a',$,$);"));
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Gives members names that a writer would refuse.
fn renamed(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

fn open(bytes: &[u8]) -> Result<Model<AnyVersion>, Error> {
    Model::read(bytes)
}

fn zipped(model: &Model<AnyVersion>) -> Result<ZipArchive<Cursor<Vec<u8>>>, Error> {
    let mut bytes = Vec::new();
    model.write(&mut bytes, Format::Zip)?;
    Ok(ZipArchive::new(Cursor::new(bytes)).unwrap())
}

fn content(archive: &mut ZipArchive<Cursor<Vec<u8>>>, name: &str) -> String {
    let mut text = String::new();
    archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
    text
}

#[test]
fn attachments_keep_their_names_and_their_place_beside_the_model() {
    let members =
        [("a/Tür.png", "picture"), ("a/house.ifc", "@"), ("empty/", ""), ("b.pdf", "sheet")];
    let model = open(&archive(&members)).unwrap();
    assert!(model.attachments().eq(["a/Tür.png", "b.pdf"]));
    for model in [&model.migrate("IFC4X3").unwrap().model, &model] {
        let mut again = zipped(model).unwrap();
        assert!(again.file_names().eq(["a/model.ifc", "a/Tür.png", "empty/", "b.pdf"]));
        assert_eq!(
            [content(&mut again, "a/Tür.png"), content(&mut again, "b.pdf")],
            ["picture", "sheet"]
        );
    }
}

#[test]
fn the_names_of_attachments_are_in_the_named_encoding() {
    let bytes = renamed(archive(&[("a.ifc", "@"), ("XXXX.png", "")]), b"XXXX", b"\xCD\xE2\xC7\xBD");
    let options = ReadOptions::new().encoding("gbk".parse().unwrap());
    let model = Model::<AnyVersion>::read_with(&bytes[..], &options).unwrap();
    assert!(zipped(&model).unwrap().file_names().eq(["model.ifc", "外墙.png"]));
}

#[test]
fn the_metadata_of_macos_is_passed_over_wherever_it_is() {
    for name in
        ["._a.ifc", "x/._a.ifc", "x\\._a.ifc", "__MACOSX/a.ifc", "x/__MACOSX/a.ifc", ".DS_Store"]
    {
        let model = open(&archive(&[(name, "\0\x05"), ("a.ifc", "@")])).unwrap();
        assert_eq!((model.len(), model.attachments().count()), (1, 0), "{name}");
    }
}

#[test]
fn deflate64_is_read_and_copied() {
    let bytes = include_bytes!("../../../samples/deflate64.ifczip");
    assert_eq!(open(bytes).unwrap().len(), 11);

    let mut old = ZipArchive::new(Cursor::new(&bytes[..])).unwrap();
    let mut both = ZipWriter::new_append(Cursor::new(archive(&[("a.ifc", "@")]))).unwrap();
    both.raw_copy_file_rename(old.by_index_raw(0).unwrap(), "notes.txt").unwrap();
    let mut again = zipped(&open(both.finish().unwrap().get_ref()).unwrap()).unwrap();
    assert_eq!(open(content(&mut again, "notes.txt").as_bytes()).unwrap().len(), 11);
}

#[test]
fn no_member_hides_another_of_its_name() {
    let models = renamed(archive(&[("one.ifc", "@"), ("two.ifc", "@")]), b"two.", b"one.");
    assert_eq!(
        open(&models).unwrap_err().to_string(),
        "not a model: the archive must hold one model, but holds 2, among them `one.ifc` and `one.ifc`"
    );
    let sheets = archive(&[("a.ifc", "@"), ("one.pdf", "1"), ("two.pdf", "2")]);
    let refusal = zipped(&open(&renamed(sheets, b"two.", b"one.")).unwrap()).unwrap_err();
    assert!(refusal.to_string().starts_with("the attachment `one.pdf` cannot be kept: several"));
}

#[test]
fn saving_that_is_stopped_leaves_only_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.ifc", "a.ifczip", "a.ifcxml"] {
        let path = folder.path().join(name);
        fs::write(&path, "old").unwrap();
        assert!(ifc4("").save_unless_stopped(&path, &AtomicBool::new(true)).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let mode = |name: &str| fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
    for (link, target) in
        [("first.ifc", "second.ifc"), ("second.ifc", "new.ifc"), ("loop.ifc", "loop.ifc")]
    {
        symlink(target, path(link)).unwrap();
    }
    fs::write(path("usual"), "").unwrap();
    ifc4("").save(path("first.ifc")).unwrap();
    assert_eq!(mode("new.ifc"), mode("usual"));

    fs::set_permissions(path("new.ifc"), fs::Permissions::from_mode(0o640)).unwrap();
    ifc4("").save(path("first.ifc")).unwrap();
    assert_eq!(mode("new.ifc"), 0o640);
    assert!(ifc4("").save(path("loop.ifc")).is_err());
    assert!(["first.ifc", "second.ifc", "loop.ifc"].iter().all(|link| path(link).is_symlink()));
}
