//! mvdXML.

use ifc_express::{AnyVersion, Model, mvd::ModelView};

use crate::ifc4;

const MODEL: &str = "#1=IFCDOOR($,$,'a',$,$,$,$,'it''s 1 & 2',2.);#2=IFCDOOR($,$,'a');#3=IFCWALL($,$,'w');\
    #4=IFCPROPERTYSET($,$,'S',$,(#5,#6));#5=IFCPROPERTYSINGLEVALUE('x',$,IFCLABEL('1'));#6=IFCPROPERTYSINGLEVALUE('y',$,IFCREAL(2.));\
    #7=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#4);";

const TEMPLATES: &str = r#"
<ConceptTemplate uuid="object"><Rules>
  <AttributeRule RuleID="Name" AttributeName="Name"/>
  <AttributeRule RuleID="Tag" AttributeName="Tag"/>
  <AttributeRule RuleID="Height" AttributeName="OverallHeight"/>
  <AttributeRule AttributeName="IsDefinedBy"><EntityRules><EntityRule EntityName="IfcRelDefinesByProperties"><AttributeRules>
    <AttributeRule AttributeName="RelatingPropertyDefinition"><EntityRules><EntityRule EntityName="IfcPropertySet">
      <References IdPrefix="P_"><Template ref="set"/></References>
    </EntityRule></EntityRules></AttributeRule>
  </AttributeRules></EntityRule></EntityRules></AttributeRule>
</Rules></ConceptTemplate>
<ConceptTemplate uuid="set"><Rules>
  <AttributeRule RuleID="All" AttributeName="HasProperties"><EntityRules><EntityRule EntityName="IfcPropertySingleValue"><AttributeRules>
    <AttributeRule RuleID="Name" AttributeName="Name"/><AttributeRule RuleID="Value" AttributeName="NominalValue"/>
  </AttributeRules></EntityRule></EntityRules></AttributeRule>
</Rules></ConceptTemplate>
<ConceptTemplate uuid="sets"><Rules><AttributeRule AttributeName="IsDefinedBy"/></Rules></ConceptTemplate>
<ConceptTemplate uuid="twice"/><ConceptTemplate uuid="twice"><Rules><AttributeRule AttributeName="Name"/></Rules></ConceptTemplate>
<ConceptTemplate uuid="narrow"><Rules><AttributeRule AttributeName="IsDefinedBy"><EntityRules><EntityRule EntityName="IfcRelDefinesByProperties"><AttributeRules>
  <AttributeRule AttributeName="RelatingPropertyDefinition"><EntityRules><EntityRule EntityName="IfcPropertySet">
    <References IdPrefix="N_"><Template ref="only y"/></References>
  </EntityRule></EntityRules></AttributeRule>
</AttributeRules></EntityRule></EntityRules></AttributeRule></Rules></ConceptTemplate>
<ConceptTemplate uuid="only y"><Rules>
  <AttributeRule AttributeName="HasProperties"><EntityRules><EntityRule EntityName="IfcPropertySingleValue"><AttributeRules>
    <AttributeRule RuleID="ValueOfName" AttributeName="NominalValue"/><AttributeRule RuleID="Name" AttributeName="Name"/>
  </AttributeRules><Constraints><Constraint Expression="Name[Value]='y'"/></Constraints></EntityRule></EntityRules></AttributeRule>
</Rules></ConceptTemplate>
<ConceptTemplate uuid="own"><Rules>
  <AttributeRule AttributeName="Name"><Constraints><Constraint Expression="[Value]='w'"/></Constraints></AttributeRule>
</Rules></ConceptTemplate>
<ConceptTemplate uuid="astray"><Rules>
  <AttributeRule AttributeName="Name"><Constraints><Constraint Expression="Nmae='w'"/></Constraints></AttributeRule>
</Rules></ConceptTemplate>
<ConceptTemplate uuid="wrong"><Rules><AttributeRule AttributeName="Colour"/></Rules></ConceptTemplate>"#;

/// Each finding as its severity and its instance, or else its message.
fn check(roots: &str) -> Vec<String> {
    let text = format!(
        "<mvdXML><Templates>{TEMPLATES}</Templates><Views><ModelView><Roots>{roots}</Roots></ModelView></Views></mvdXML>"
    );
    let model: Model<AnyVersion> = ifc4(MODEL);
    let findings = model.check_view(&ModelView::read(text.as_bytes()).unwrap()).into_findings();
    findings
        .into_iter()
        .map(|finding| {
            format!(
                "{} {}",
                finding.severity,
                finding.number.map_or(finding.message, |number| format!("#{number}"))
            )
        })
        .collect()
}

fn root(entity: &str, before: &str, concept: &str) -> String {
    format!(
        r#"<ConceptRoot applicableRootEntity="{entity}">{before}<Concepts><Concept name="c" override="true">{concept}</Concept></Concepts></ConceptRoot>"#
    )
}

fn rule(parameters: &str) -> String {
    format!(
        r#"<Template ref="object"/><TemplateRules><TemplateRule Parameters="{parameters}"/></TemplateRules>"#
    )
}

#[test]
fn each_metric_and_operator_is_judged() {
    let cases: [(&str, &[&str]); 9] = [
        ("Name[Value]='a'", &[]),
        ("Height[Exists]=TRUE", &["#2"]),
        ("Height[Value]>2 OR NOT (Name!='a')", &[]),
        ("P_All[Size]=2", &["#2"]),
        ("P_Name='x' AND P_Value[Type]='IfcLabel'", &["#2"]),
        // Both terms must hold for one and the same property.
        ("P_Name=x;P_Value[Type]=IfcReal;", &["#1", "#2"]),
        ("Name[Unique]=TRUE", &["#1", "#2"]),
        ("P_Name[Unique]=TRUE", &["#2"]),
        ("Name='a' XOR Height=2", &["#1"]),
    ];
    for (parameters, failing) in cases {
        let wanted: Vec<String> =
            failing.iter().map(|failure| format!("warning {failure}")).collect();
        assert_eq!(check(&root("IfcDoor", "", &rule(parameters))), wanted, "{parameters}");
    }
    let nested = r#"<Template ref="object"/><TemplateRules operator="nor"><TemplateRule Parameters="Name='b'"/>
        <TemplateRules operator="and"><TemplateRule Parameters="P_Name='x'"/><TemplateRule Parameters="P_Name='y'"/></TemplateRules></TemplateRules>"#;
    assert_eq!(check(&root("IfcDoor", "", nested)), ["warning #1"]);
}

#[test]
fn the_requirement_gives_the_severity() {
    let with = |requirement: &str| {
        check(&root(
            "IfcDoor",
            "",
            &format!(
                r#"<Template ref="sets"/><Requirements><Requirement requirement="{requirement}"/></Requirements>"#
            ),
        ))
    };
    let requirements = ["mandatory", "recommended", "optional", "not-relevant", "excluded"];
    assert_eq!(
        requirements.map(|requirement| with(requirement).concat()),
        ["error #2", "warning #2", "", "", "error #1"]
    );
}

#[test]
fn concepts_are_inherited_overridden_and_applied() {
    let inherited = root("IfcElement", "", &rule("Name='b'"));
    assert_eq!(check(&inherited), ["warning #1", "warning #2", "warning #3"]);
    assert_eq!(check(&(inherited + &root("IfcDoor", "", &rule("Name='a'")))), ["warning #3"]);
    let applicability = format!("<Applicability>{}</Applicability>", rule("Name='w'"));
    assert_eq!(check(&root("IfcElement", &applicability, &rule("Name='b'"))), ["warning #3"]);
}

#[test]
fn what_is_not_understood_never_passes() {
    let cases = [
        (rule("Nmae='a'"), "its template has no rule id \"Nmae\""),
        (rule("Name[Colour]='a'"), "`Name[Colour]='a'` has a metric that mvdXML 1.1 does not"),
        (r#"<Template ref="wrong"/>"#.to_owned(), "IfcDoor has no attribute \"Colour\""),
        (r#"<Template ref="absent"/>"#.to_owned(), "the template \"absent\" is not in the file"),
    ];
    for (concept, why) in cases {
        let mandatory =
            concept + r#"<Requirements><Requirement requirement="mandatory"/></Requirements>"#;
        assert_eq!(
            check(&root("IfcDoor", "", &mandatory)),
            [format!("error the concept could not be checked: {why}")]
        );
    }
    assert_eq!(
        ModelView::read(&b"<mvdXML>\n<a>"[..]).unwrap_err().to_string(),
        "not mvdXML: line 2: the file is cut short"
    );
}

fn escaped(parameters: &str) -> String {
    rule(&parameters.replace('&', "&amp;"))
}

#[test]
fn the_published_grammar_is_followed() {
    let cases: [(&str, &[&str]); 17] = [
        ("Name[Value]='a' & Tag[Value]='b'", &["#1", "#2"]),
        ("Name='b'|Height=2", &["#2"]),
        ("Name='a'|Name='b'&Name='c'", &[]),
        ("!(Height[Exists]=true)", &["#1"]),
        (r"Tag[Value]='it\'s 1 & 2'", &["#2"]),
        (r"Name='\u0061' and Name='\141'", &[]),
        (r"Tag[Value]=reg'it\'s \d & \\d'", &["#2"]),
        ("Tag[Value]=reg'it'", &["#1", "#2"]),
        ("Name[Value]!=reg'[A-Z]|b'", &[]),
        ("P_Value[Type]=reg'IfcL.*'", &["#2"]),
        ("P_Value[Value]=Height[Value]", &["#2"]),
        ("Name!=Tag", &["#2"]),
        ("P_All[Size]>=Height", &["#2"]),
        ("Height>-1.5e0", &["#2"]),
        ("Name[Type]='IfcLabel' AND Height[Type]=IfcLengthMeasure", &["#2"]),
        ("SELF[Type]='IfcDoor'", &[]),
        // In the form of mvdXML 1.0, the right side is always a text.
        ("Name=Name;", &["#1", "#2"]),
    ];
    for (parameters, failing) in cases {
        let wanted: Vec<String> =
            failing.iter().map(|number| format!("warning {number}")).collect();
        assert_eq!(check(&root("IfcDoor", "", &escaped(parameters))), wanted, "{parameters}");
    }
}

#[test]
fn what_cannot_be_parsed_is_never_taken_for_text() {
    let cases = [
        ("Name!='a' AMD Tag!='b'", "has `AMD` where an operator such as AND must stand"),
        ("Name!=a AMD Tag!=b;", "has `AMD` where an operator such as AND must stand"),
        ("Name!='it''s'", "has `'` where an operator such as AND must stand"),
        ("Name!='a", "has a text that is not closed"),
        ("Name=='a'", "has `=` where a value or a rule id must stand"),
        ("(Name!='a'", "ends where an operator or `)` must follow"),
        ("Name!='a' OR", "ends where a rule id must follow"),
        (r"Name!='\d'", r"a backslash is written as `\\`"),
        ("Name!=reg'a)|(b'", "has a regular expression that cannot be used: unopened group"),
        ("Name>reg'a'", "which takes only `=` or `!=`"),
        ("Name!=Nmae[Value]", "its template has no rule id \"Nmae\""),
        ("Name[Type]!='IfcLable'", "IFC4 declares no \"IfcLable\""),
        ("Name[Size]!=many", "which is no number"),
        ("Name[Exists]!=ture", "and is neither"),
    ];
    for (parameters, why) in cases {
        let findings = check(&root("IfcDoor", "", &escaped(parameters)));
        assert!(
            matches!(&findings[..], [only] if only.ends_with(why)),
            "{parameters}: {findings:?}"
        );
    }
    for (template, why) in [("astray", "no rule id \"Nmae\""), ("twice", "several templates")] {
        let findings = check(&root("IfcDoor", "", &format!(r#"<Template ref="{template}"/>"#)));
        assert!(matches!(&findings[..], [only] if only.contains(why)), "{findings:?}");
    }
}

#[test]
fn a_constraint_reads_its_own_ids_whole() {
    let narrow = |parameters: &str| {
        check(&root("IfcDoor", "", &rule(parameters).replace("object", "narrow")))
    };
    assert_eq!(narrow("N_ValueOfName=2"), ["warning #2"]);
    assert_eq!(narrow("N_ValueOfName='1'"), ["warning #1", "warning #2"]);
    assert_eq!(
        check(&root("IfcElement", "", r#"<Template ref="own"/>"#)),
        ["warning #1", "warning #2"]
    );
}

#[test]
fn the_requirement_that_gives_the_severity_gives_the_polarity() {
    let unchecked = "error the concept could not be checked:";
    let cases = [
        ("export mandatory, import excluded", "error #2".to_owned()),
        ("export not-recommended, both mandatory", "error #2".to_owned()),
        ("export recommended, export Excluded", "error #1".to_owned()),
        ("import excluded", String::new()),
        (
            "export mandatory, export excluded",
            format!("{unchecked} one requirement demands it, and another forbids it"),
        ),
        ("export mandetory", format!("{unchecked} \"mandetory\" is no requirement")),
    ];
    for (written, wanted) in cases {
        let requirement = |(applicability, name): (&str, &str)| {
            format!(r#"<Requirement applicability="{applicability}" requirement="{name}"/>"#)
        };
        let all: String =
            written.split(", ").map(|pair| requirement(pair.split_once(' ').unwrap())).collect();
        let concept = format!(r#"<Template ref="sets"/><Requirements>{all}</Requirements>"#);
        assert_eq!(check(&root("IfcDoor", "", &concept)).concat(), wanted, "{written}");
    }
}
