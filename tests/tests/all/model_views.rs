//! mvdXML.

use ifc_express::{AnyVersion, Model, mvd::ModelView};

use crate::ifc4;

const MODEL: &str = "#1=IFCDOOR($,$,'a',$,$,$,$,$,2.);#2=IFCDOOR($,$,'a');#3=IFCWALL($,$,'w');\
    #4=IFCPROPERTYSET($,$,'S',$,(#5,#6));#5=IFCPROPERTYSINGLEVALUE('x',$,IFCLABEL('1'));#6=IFCPROPERTYSINGLEVALUE('y',$,IFCREAL(2.));\
    #7=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#4);";

const TEMPLATES: &str = r#"
<ConceptTemplate uuid="object"><Rules>
  <AttributeRule RuleID="Name" AttributeName="Name"/>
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
        .map(|it| {
            format!("{} {}", it.severity, it.number.map_or(it.message, |it| format!("#{it}")))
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
        let wanted: Vec<String> = failing.iter().map(|it| format!("warning {it}")).collect();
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
        requirements.map(|it| with(it).concat()),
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
