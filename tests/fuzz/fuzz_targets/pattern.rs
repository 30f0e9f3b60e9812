//! Any text is refused as a pattern, or judges a name as it does in a group of its own.

#![no_main]

use std::sync::LazyLock;

use ifc_express::{AnyVersion, Model, NoSchema, check::Checks, ids::Ids, psets};

static HOUSE: LazyLock<Model<AnyVersion>> =
    LazyLock::new(|| Model::read(&include_bytes!("../../samples/house.ifc")[..]).unwrap());

/// How many instances have a name that matches. `None` if the pattern is refused.
fn matches(pattern: &str) -> Option<usize> {
    let escaped: String = pattern.chars().map(|sign| format!("&#{};", u32::from(sign))).collect();
    let text = format!(
        "<ids><specifications><specification><applicability minOccurs='0'><attribute>\
         <name><simpleValue>Name</simpleValue></name>\
         <value><restriction><pattern value='{escaped}'/></restriction></value>\
         </attribute></applicability></specification></specifications></ids>"
    );
    let ids = Ids::read::<NoSchema>(text.as_bytes(), psets::templates).ok()?;
    let report = HOUSE.check_with(&Checks::new().with(ids));
    report.is_valid().then(|| report.specifications()[0].applicable)
}

libfuzzer_sys::fuzz_target!(|pattern: &str| {
    if let Some((plain, grouped)) = matches(pattern).zip(matches(&format!("({pattern}){{1}}"))) {
        assert_eq!(plain, grouped);
    }
});
