//! What reports say. `check_reports.py` holds them against the schemas of their formats.

use std::{
    io::{self, Cursor, Read, Write},
    time::{Duration, UNIX_EPOCH},
};

use ifc_express::{
    AnyVersion, Finding, FindingKind, Format, Model,
    check::{Check, CheckRule, Checks, Deprecated, Inspection},
    ids::Ids,
    normative::Normative,
    psets,
    reports::{CheckedModel, ReportFormat, Reports, Source},
};
use ifc_express_tests::file;
use serde_json::Value;

const MISTAKES: &str = include_str!("../../samples/house-with-mistakes.ifc");
const HOUSE: &str = include_str!("../../samples/house.ifc");
const DOOR: &str = "#22=IFCDOOR('0v_be2oS57n8anIvcC3c93',$,'Entrance',$,$,#21,$,$,2.1,0.9,$,$,$);";
const FORMATS: [ReportFormat; 4] =
    [ReportFormat::Html, ReportFormat::Bcf, ReportFormat::Sarif, ReportFormat::Csv];

fn reports_of(mut source: Source<impl Read + Send>, checks: &Checks<'_>) -> Reports {
    let model = Model::<AnyVersion>::read(&mut source).unwrap();
    let mut reports = Reports::new().with_time(UNIX_EPOCH + Duration::from_secs(86_400));
    reports.push(source.validate(&model, checks));
    reports
}

fn reports(bytes: impl AsRef<[u8]> + Send) -> Reports {
    reports_of(Source::new("model.ifc", Cursor::new(bytes)), &Checks::new())
}

fn bytes(reports: &Reports, format: ReportFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    reports.write(&mut bytes, format).unwrap();
    bytes
}

fn text(reports: &Reports, format: ReportFormat) -> String {
    String::from_utf8(bytes(reports, format)).unwrap()
}

/// The text of all members of the archive with this name.
fn in_bcf(reports: &Reports, name: &str) -> String {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes(reports, ReportFormat::Bcf))).unwrap();
    let mut text = String::new();
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).unwrap();
        if member.name().ends_with(name) {
            member.read_to_string(&mut text).unwrap();
        }
    }
    text
}

/// The one run of the log.
fn sarif(reports: &Reports) -> Value {
    serde_json::from_str::<Value>(&text(reports, ReportFormat::Sarif)).unwrap()["runs"][0].take()
}

/// One report on copies of a model that have these names.
fn of_copies(names: &[&str], text: &str, checks: &Checks<'_>) -> Reports {
    let (model, mut reports) =
        (Model::<AnyVersion>::read(text.as_bytes()).unwrap(), Reports::new());
    for name in names {
        reports.push(Source::new(*name, Cursor::new(text)).validate(&model, checks));
    }
    reports
}

/// An IDS that has a specification on each line from the second, each for some entities, which
/// must have an attribute.
fn ids(name: &str, specifications: &[(&[&str], &str)]) -> Checks<'static> {
    let specification = |(entities, attribute): &(&[&str], &str)| {
        let entities = entities.iter().map(|entity| format!("<enumeration value='{entity}'/>"));
        format!(
            "\n<specification name='{name}' ifcVersion='IFC4X3_ADD2'><applicability><entity><name>\
             <restriction base='xs:string'>{}</restriction></name></entity></applicability>\
             <requirements><attribute><name><simpleValue>{attribute}</simpleValue></name>\
             </attribute></requirements></specification>",
            String::from_iter(entities)
        )
    };
    let text = format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS'><specifications>{}</specifications></ids>",
        String::from_iter(specifications.iter().map(specification))
    );
    let ids = Ids::read::<AnyVersion>(text.as_bytes(), psets::templates).unwrap();
    Checks::new().with(ids.with_name("specs/client.ids"))
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part} in {text}");
}

#[test]
fn the_offending_text_is_quoted_however_the_file_is_laid_out() {
    let spaced = MISTAKES.replace("#22=", "#22 = ");
    let wide = "\u{FEFF}".encode_utf16().chain(spaced.encode_utf16()).flat_map(u16::to_le_bytes);
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("read me.txt", "no model"), ("model.ifc", &spaced)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    let padding = format!("DATA;/*{}*/", "long ".repeat(40_000));
    let layouts =
        ["\n", "\r\n", "\r", ""].map(|end| spaced.replace('\n', end).replace("DATA;", &padding));
    let others = [wide.collect(), archive.finish().unwrap().into_inner()];
    for file in layouts.map(String::into_bytes).into_iter().chain(others) {
        let quoted = format!("\"{}\"", DOOR.replace("#22=", "#22 = "));
        assert_has(&text(&reports(file), ReportFormat::Csv), &quoted);
    }
}

#[test]
fn ifcxml_is_quoted_as_xml() {
    let (sound, mut xml) = (MISTAKES.replace("WINDWO", "WINDOW"), Vec::new());
    Model::<AnyVersion>::read(sound.as_bytes()).unwrap().write(&mut xml, Format::Xml).unwrap();
    assert_has(&text(&reports(xml), ReportFormat::Csv), "\"<IfcDoor id=\"\"i22\"\"");
}

#[test]
fn a_stream_shows_the_instance_as_it_was_read() {
    let spaced = MISTAKES.replace("#22=", "#22 = ");
    let reports = reports_of(Source::stream("-", spaced.as_bytes()), &Checks::new());
    assert_has(&text(&reports, ReportFormat::Html), &format!("\"{DOOR}\",false"));
}

#[test]
fn a_finding_on_a_resource_selects_the_nearest_product() {
    // The placement of the wall is the base of the door's, but it is nearer to the wall.
    let broken = HOUSE.replace("#12=IFCCARTESIANPOINT((0.,0.,0.))", "#12=IFCCARTESIANPOINT($)");
    let model = Model::<AnyVersion>::read(HOUSE.as_bytes()).unwrap();
    let wall = model.by_number(15).unwrap().get("GlobalId").unwrap().to_string();
    let reports = reports(broken);
    assert_has(&in_bcf(&reports, "markup.bcf"), "the nearest product is #15 IfcWall");
    let viewpoints = in_bcf(&reports, "viewpoint.bcfv");
    assert_has(&viewpoints, &format!("<Selection>\n      <Component IfcGuid={wall}/>\n    </"));
}

#[test]
fn an_unused_type_and_what_belongs_to_the_whole_model_have_no_product() {
    // Each instance that a case asks about lacks a mandatory value.
    let data = "
        #1=IFCOWNERHISTORY($,$,$,$,$,$,$,0);
        #2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,$,$);
        #3=IFCSIUNIT(*,.LENGTHUNIT.,$,$); #4=IFCUNITASSIGNMENT((#3));
        #5=IFCPROJECT('0000000000000000000005',#1,'P',$,$,$,$,(#2),#4);
        #6=IFCWALL('0000000000000000000006',#1,$,$,$,$,#7,$,$);
        #7=IFCPRODUCTDEFINITIONSHAPE($,$,(#8)); #8=IFCSHAPEREPRESENTATION(#2,'A','Point',(#9));
        #9=IFCCARTESIANPOINT($); #10=IFCCARTESIANPOINT($);
        #11=IFCPRESENTATIONLAYERASSIGNMENT($,$,(#9,#10),$);
        #12=IFCWALLTYPE('0000000000000000000012',#1,'Used',$,$,(#19),$,$,$,$);
        #13=IFCWALLTYPE('0000000000000000000013',#1,'Unused',$,$,$,$,$,$,$);
        #14=IFCRELDEFINESBYTYPE('0000000000000000000014',#1,$,$,(#6),#12);
        #15=IFCRELDECLARES($,#1,$,$,#5,(#12,#13));
        #16=IFCRELASSOCIATESMATERIAL('0000000000000000000016',#1,$,$,(#12,#13),#17);
        #17=IFCMATERIAL($,$,$); #18=IFCPROPERTYSINGLEVALUE($,$,$,#3);
        #19=IFCPROPERTYSET('0000000000000000000019',#1,'Set',$,(#18));";
    let run = sarif(&reports(file("IFC4", data)));
    let has_product = |number: u32| {
        let mut texts = run["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|result| result["message"]["text"].as_str().unwrap());
        let text = texts.find(|text| text.starts_with(&format!("#{number} "))).unwrap();
        text.contains("the nearest product is #6 ")
    };
    assert_eq!([9, 11, 12, 17, 18].map(has_product), [true; 5]);
    assert_eq!([1, 2, 3, 10, 13, 15].map(has_product), [false; 6]);
}

#[test]
fn the_topic_of_a_requirement_does_not_depend_on_its_position() {
    // Messages cut such a list short, before the entity in which the two differ.
    let others = ["IFCBEAM", "IFCSLAB", "IFCROOF", "IFCPILE", "IFCRAMP", "IFCSTAIR", "IFCPLATE"];
    let [doors, windows] = ["IFCDOOR", "IFCWINDOW"].map(|entity| [&others[..], &[entity]].concat());
    for name in ["Naming", ""] {
        let guids = |specifications: &[(&[&str], &str)]| {
            let reports = of_copies(&["a.ifc"], HOUSE, &ids(name, specifications));
            let markup = in_bcf(&reports, "markup.bcf");
            Vec::from_iter(markup.split("<Topic Guid=\"").skip(1).map(|rest| rest[..36].to_owned()))
        };
        let [of_doors, of_windows] = [&doors, &windows].map(|entities| guids(&[(entities, "Tag")]));
        assert_ne!(of_doors, of_windows);
        assert_eq!(guids(&[(&doors, "Tag"), (&windows, "Tag")]), [of_doors, of_windows].concat());
    }
}

#[test]
fn mending_one_finding_leaves_the_fingerprints_of_the_others() {
    let data = "
        #1=IFCQUANTITYLENGTH('Depth1',$,$,-1.,$); #2=IFCQUANTITYLENGTH('Depth2',$,$,-2.,$);
        #3=IFCQUANTITYLENGTH('Depth2',$,$,-3.,$);
        #4=IFCELEMENTQUANTITY('0000000000000000000004',$,'A',$,$,(#1,#2));
        #5=IFCELEMENTQUANTITY('0000000000000000000005',$,'B',$,$,(#3));
        #6=IFCRELDEFINESBYPROPERTIES('0000000000000000000006',$,$,$,(#8),#4);
        #7=IFCRELDEFINESBYPROPERTIES('0000000000000000000007',$,$,$,(#8),#5);
        #8=IFCWALL('0000000000000000000008',$,$,$,$,$,#9,$,$);
        #9=IFCPRODUCTDEFINITIONSHAPE($,$,(#10)); #10=IFCSHAPEREPRESENTATION($,'A','B',(#11,#12));
        #11=IFCCIRCLE($,-4.); #12=IFCCIRCLE($,-5.);";
    let results = |data: &str| {
        let run = sarif(&reports(file("IFC4", data)));
        let results = run["results"].as_array().unwrap().iter();
        let negative = results.filter(|result| result["message"].to_string().contains(" is -"));
        Vec::from_iter(negative.map(|result| result["partialFingerprints"].clone()))
    };
    let before = results(data);
    assert_eq!(before.len(), 5);
    for position in 0..5 {
        let mut expected = before.clone();
        expected.remove(position);
        let mended = data.replace(&format!("-{}.", position + 1), "1.").replace('#', "#7");
        assert_eq!(results(&mended), expected);
    }
}

#[test]
fn the_fingerprint_of_geometry_goes_by_its_points() {
    let points = "#1=IFCCARTESIANPOINT((0.,0.)); #2=IFCCARTESIANPOINT((1.,0.));";
    let last = |lines: &str| {
        let mut run = sarif(&reports(file("IFC4", &format!("{points}{lines}"))));
        let results = run["results"].as_array_mut().unwrap();
        results.retain(|result| result["ruleId"] == "attribute");
        results.pop().unwrap()["partialFingerprints"].take()
    };
    let both = last("#3=IFCPOLYLINE((#1)); #4=IFCPOLYLINE((#2));");
    assert_eq!(both, last("#3=IFCPOLYLINE((#2));"));
    assert_ne!(both, last("#4=IFCPOLYLINE((#1));"));
}

#[test]
fn topics_tell_files_of_one_name_apart() {
    for root in ["", "./", "/home/site/"] {
        let names = ["arch", "str"].map(|folder| format!("{root}{folder}/model.ifc"));
        let reports = of_copies(&[&names[0], &names[1]], MISTAKES, &Checks::new());
        let markup = in_bcf(&reports, "markup.bcf");
        assert_has(&markup, "<Filename>model.ifc</Filename><Reference>arch/model.ifc</Reference>");
        assert_has(&markup, "<Filename>model.ifc</Filename><Reference>str/model.ifc</Reference>");
        assert_has(&markup, "\nstr/model.ifc, line 29: #22 IfcDoor");
    }
}

#[test]
fn the_title_of_a_topic_says_what_is_wrong_once() {
    let data = "#1=IFCWALLSTANDARDCASE('A000000000000000000001',$,$,$,$,$,$,$,$);
                #2=IFCWALLSTANDARDCASE('A000000000000000000002',$,$,$,$,$,$,$,$);";
    let checks = ids("Naming", &[(&["IFCWALL"], "Nmae")]).with(Deprecated::new());
    let markup = in_bcf(&of_copies(&["a.ifc"], &file("IFC4", data), &checks), "markup.bcf");
    assert_has(
        &markup,
        "<Title>IfcWallStandardCase.GlobalId is &quot;A000000000000000000001&quot;, which is no \
         compressed GUID: it must begin with 0, 1, 2 or 3 (and others)</Title>",
    );
    assert_has(&markup, "<Title>IfcWallStandardCase is deprecated in IFC4");
    assert_has(&markup, "<Title>IDS-1.Audit: specs/client.ids, line 2: ");
}

#[test]
fn sarif_has_a_fault_of_an_ids_once_and_in_that_file() {
    let checks = ids("Naming", &[(&["IFCDOOR"], "Nmae")]);
    let run = sarif(&of_copies(&["a.ifc", "b.ifc"], HOUSE, &checks));
    let results = run["results"].as_array().unwrap().iter();
    let places = results
        .filter(|result| result["ruleId"] == "IDS-1.Audit")
        .map(|result| result["locations"][0]["physicalLocation"].to_string());
    assert_eq!(
        Vec::from_iter(places),
        [r#"{"artifactLocation":{"uri":"specs/client.ids"},"region":{"startLine":2}}"#]
    );
}

#[test]
fn sarif_says_what_was_ignored() {
    let notes = |run: &Value| run["invocations"][0]["toolConfigurationNotifications"].clone();
    let checks = Checks::new().ignore("where").ignore("attribute");
    let run = sarif(&of_copies(&["a.ifc"], MISTAKES, &checks));
    assert_eq!(run["results"].to_string(), "[]");
    assert_eq!(notes(&run)[0]["message"]["text"], "ignoring where, attribute left out 3 findings");
    assert_eq!(notes(&sarif(&reports(MISTAKES))).to_string(), "[]");
}

#[test]
fn a_topic_states_its_caps_and_the_other_formats_have_every_finding() {
    let door = |number| format!("#{number}=IFCDOOR('{number:022}',$,$,$,$,$,$,$,0.,$,$,$,$);\n");
    let reports = reports(file("IFC4", &String::from_iter((1..=1200).map(door))));
    assert_has(
        &in_bcf(&reports, "markup.bcf"),
        "1,200 findings. Only the first 20 are listed here; the HTML and CSV reports have all. \
         The viewpoint selects only the first 1,000 of 1,200 elements.",
    );
    assert_eq!(in_bcf(&reports, "viewpoint.bcfv").matches("<Component ").count(), 1000);
    for format in [ReportFormat::Html, ReportFormat::Sarif, ReportFormat::Csv] {
        assert_eq!(text(&reports, format).matches("OverallHeight is 0.0").count(), 1200);
    }
}

struct NoDoors;

impl Check for NoDoors {
    fn rules(&self) -> Vec<CheckRule> {
        Vec::new()
    }

    fn run(&self, model: &mut Inspection<'_>) {
        for door in model.instances_of("IfcDoor").unwrap() {
            let mut finding = Finding::warning(FindingKind::Custom, "a door").about(door);
            finding.page = Some("javascript:open()".to_owned());
            model.report(finding);
        }
    }
}

#[test]
fn each_check_has_its_own_findings_and_bar() {
    let checks = Checks::new().with(&NoDoors).with(Deprecated::new());
    let reports = reports_of(Source::new("a.ifc", Cursor::new(MISTAKES)), &checks);
    let page = text(&reports, ReportFormat::Html);
    assert_has(&page, "<strong>Schema IFC4X3_ADD2</strong><small>3 errors<");
    assert_has(&page, "38 instances: 36 without findings, 2 with errors");
    assert_has(&page, "<strong>NoDoors</strong><small>1 warning<");
    assert_has(&page, "<strong>Deprecated usage</strong><small>no findings<");
    assert!(!page.contains("javascript:"));
}

#[test]
fn a_check_whose_findings_are_left_out_has_not_passed() {
    let model = file(
        "IFC4",
        "#1=IFCWALLSTANDARDCASE('0000000000000000000001',$,$,$,$,$,$,$,$); #2=IFCWALL($,$,$,$,$,$,$,$,$);",
    );
    let bar = |checks: Checks<'_>| {
        let page = text(
            &of_copies(&["a.ifc"], &model, &checks.with(Deprecated::new())),
            ReportFormat::Html,
        );
        let (_, rest) = page.split_once("<strong>Deprecated usage").unwrap();
        rest.split_once("</li>").unwrap().0.to_owned()
    };
    let repeated = bar(Checks::new().with(Normative::new(psets::templates)));
    for part in [">1 warning, listed under the normative rules<", "1 with warnings<", ">Warnings<"]
    {
        assert_has(&repeated, part);
    }
    let ignored = bar(Checks::new().ignore("deprecated"));
    for part in [">1 finding ignored<", ">1 instance without findings<", ">Ignored<"] {
        assert_has(&ignored, part);
    }
}

#[test]
fn a_file_that_could_not_be_read_is_in_every_format() {
    let mut reports = reports(HOUSE);
    assert_has(&text(&reports, ReportFormat::Html), "<h2>Valid</h2>");
    reports.push(CheckedModel::unreadable("lost.ifc", "it is gone"));
    assert_has(&text(&reports, ReportFormat::Html), "<h2>1 of 2 models is valid</h2>");
    assert_has(&in_bcf(&reports, "markup.bcf"), "it is gone");
    for format in [ReportFormat::Html, ReportFormat::Sarif, ReportFormat::Csv] {
        assert_has(&text(&reports, format), "it is gone");
    }
}

#[test]
fn the_verdict_fits_the_number_of_models() {
    let check = |text: &str| {
        let mut source = Source::new("a.ifc", Cursor::new(text));
        let model = Model::<AnyVersion>::read(&mut source).unwrap();
        source.validate(&model, &Checks::new())
    };
    for (valid, invalid, unread, expected) in [
        (0, 2, 0, "<h2>Neither model is valid</h2>"),
        (2, 0, 0, "<h2>Both models are valid</h2>"),
        (0, 3, 0, "<h2>None of the 3 models is valid</h2>"),
        (3, 0, 0, "<h2>All 3 models are valid</h2>"),
        (0, 0, 2, "<h2>No model was checked</h2><p>No file could be read."),
        (0, 1, 1, "1 file could not be read. The other has 3 errors."),
        (1, 1, 2, "2 files could not be read. The others have 3 errors."),
    ] {
        let mut reports = Reports::new();
        (0..valid).for_each(|_| reports.push(check(include_str!("../../samples/house.ifc"))));
        (0..invalid).for_each(|_| reports.push(check(MISTAKES)));
        (0..unread).for_each(|_| reports.push(CheckedModel::unreadable("b.ifc", "it is gone")));
        assert_has(&text(&reports, ReportFormat::Html), expected);
    }
}

#[test]
fn with_one_time_equal_models_give_equal_bytes() {
    assert_has(&text(&reports(MISTAKES), ReportFormat::Sarif), "1970-01-02T00:00:00Z");
    for format in FORMATS {
        assert_eq!(bytes(&reports(MISTAKES), format), bytes(&reports(MISTAKES), format));
    }
}

#[test]
fn a_full_output_is_an_error() {
    for format in FORMATS {
        assert!(reports(MISTAKES).write(&mut [0; 100][..], format).is_err());
    }
    assert!(reports(MISTAKES).write_embedded(io::sink(), &mut [0; 100][..]).is_err());
}
