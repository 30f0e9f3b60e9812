//! Information Delivery Specifications.

mod audit;
mod facets;
mod findings;
mod reading;

use ifc_express::{AnyVersion, Error, Model, Report, check::Checks, ids::Ids, psets};

/// A whole IDS, in which `specifications` start on line 2.
fn document(specifications: &str) -> String {
    format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS' \
         xmlns:xs='http://www.w3.org/2001/XMLSchema'><specifications>\n\
         {specifications}</specifications></ids>"
    )
}

/// An IDS with one specification: the applicability is on line 3, and the requirements on line 4.
fn specification(versions: &str, applicability: &str, requirements: &str) -> String {
    document(&format!(
        "<specification name='S' ifcVersion='{versions}'>\n\
         <applicability>{applicability}</applicability>\n\
         <requirements>{requirements}</requirements></specification>"
    ))
}

fn parse(text: impl AsRef<[u8]>) -> Result<Ids, Error> {
    Ids::read::<AnyVersion>(text.as_ref(), psets::templates)
}

fn run(model: &Model<AnyVersion>, text: &str) -> Report {
    model.check_with(&Checks::new().with(parse(text).unwrap()))
}

fn check(model: &Model<AnyVersion>, applicability: &str, requirements: &str) -> Report {
    run(model, &specification(model.schema().unwrap().name(), applicability, requirements))
}

/// A parameter with a simple value, or with a restriction if `value` is XML.
fn parameter(name: &str, value: &str) -> String {
    match value {
        "" => String::new(),
        _ if value.starts_with('<') => {
            format!("<{name}><xs:restriction>{value}</xs:restriction></{name}>")
        }
        _ => format!("<{name}><simpleValue>{value}</simpleValue></{name}>"),
    }
}

/// One part of a restriction.
fn xs(name: &str, value: &str) -> String {
    format!("<xs:{name} value='{value}'/>")
}

fn entity(name: &str, predefined_type: &str) -> String {
    format!(
        "<entity>{}{}</entity>",
        parameter("name", name),
        parameter("predefinedType", predefined_type)
    )
}

fn attribute(name: &str, value: &str) -> String {
    format!("<attribute>{}{}</attribute>", parameter("name", name), parameter("value", value))
}

fn property(set: &str, name: &str, value: &str) -> String {
    let names = parameter("propertySet", set) + &parameter("baseName", name);
    format!("<property>{names}{}</property>", parameter("value", value))
}

fn classification(system: &str, value: &str) -> String {
    format!(
        "<classification>{}{}</classification>",
        parameter("value", value),
        parameter("system", system)
    )
}

fn material(value: &str) -> String {
    format!("<material>{}</material>", parameter("value", value))
}

fn part_of(whole: &str) -> String {
    format!("<partOf>{}</partOf>", entity(whole, ""))
}

/// A facet with an XML attribute.
fn with(name: &str, value: &str, facet: &str) -> String {
    facet.replacen('>', &format!(" {name}='{value}'>"), 1)
}

/// The walls #1, #2 and #3, in millimetres. The first two have a type.
fn walls() -> Model<AnyVersion> {
    super::ifc4(
        "#1=IFCWALL('1',$,'Wall_1',$,$,$,$,'',$);
         #2=IFCWALL('2',$,'wall 2',$,'Dado',$,$,'7',.USERDEFINED.);
         #3=IFCWALL('3',$,$,$,$,$,$,$,.SHEAR.);
         #4=IFCWALLTYPE('4',$,'Type','Light',$,(#20),$,$,$,.NOTDEFINED.);
         #5=IFCRELDEFINESBYTYPE('5',$,$,$,(#1,#2),#4);
         #6=IFCDOOR('6',$,'Door',$,$,$,$,$,2100.,350.,$,$,$);
         #10=IFCPROJECT('10',$,$,$,$,$,$,$,#11); #11=IFCUNITASSIGNMENT((#12));
         #12=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.); #13=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);
         #20=IFCPROPERTYSET('20',$,'Fire',$,(#21,#22));
         #21=IFCPROPERTYSINGLEVALUE('Rating',$,IFCLABEL('EI30'),$);
         #22=IFCPROPERTYSINGLEVALUE('Doors',$,IFCINTEGER(2),$);
         #23=IFCPROPERTYSET('23',$,'Fire',$,(#24)); #24=IFCPROPERTYSINGLEVALUE('Rating',$,IFCTEXT('EI60'),$);
         #25=IFCRELDEFINESBYPROPERTIES('25',$,$,$,(#2),#23);
         #30=IFCPROPERTYSET('30',$,'Sizes',$,(#31,#32,#33,#34,#35,#36,#37));
         #31=IFCPROPERTYSINGLEVALUE('Gap',$,IFCLENGTHMEASURE(5.),#13);
         #32=IFCPROPERTYLISTVALUE('Steps',$,(IFCLENGTHMEASURE(1000.),IFCLENGTHMEASURE(3000.)),$);
         #33=IFCPROPERTYBOUNDEDVALUE('Span',$,IFCLENGTHMEASURE(5000.),IFCLENGTHMEASURE(1000.),$,$);
         #34=IFCPROPERTYSINGLEVALUE('Unset',$,$,$); #35=IFCPROPERTYSINGLEVALUE('Open',$,IFCBOOLEAN(.F.),$);
         #36=IFCCOMPLEXPROPERTY('Parts',$,'use',(#31)); #37=IFCPROPERTYSINGLEVALUE('Built',$,IFCDATE('2020-05-01'),$);
         #38=IFCRELDEFINESBYPROPERTIES('38',$,$,$,(#1),#30);
         #40=IFCCLASSIFICATION($,$,$,'Uniclass',$,$,$);
         #41=IFCCLASSIFICATIONREFERENCE($,'EF_25','Walls',#40,$,$); #42=IFCCLASSIFICATIONREFERENCE($,'EF_25_10',$,#41,$,$);
         #43=IFCRELASSOCIATESCLASSIFICATION('43',$,$,$,(#4),#42);
         #44=IFCRELASSOCIATESCLASSIFICATION('44',$,$,$,(#2),#46);
         #45=IFCCLASSIFICATION($,$,$,'Uniclass',$,$,$); #46=IFCCLASSIFICATIONREFERENCE($,'EF_25',$,#45,$,$);
         #50=IFCMATERIAL('Oak',$,'wood'); #51=IFCMATERIALLAYER(#50,20.,$,'Face',$,$,$);
         #52=IFCMATERIALLAYERSET((#51),'Panel',$); #53=IFCMATERIALLAYERSETUSAGE(#52,.AXIS2.,.POSITIVE.,0.,$);
         #54=IFCRELASSOCIATESMATERIAL('54',$,$,$,(#4),#53);
         #55=IFCMATERIAL('Brick',$,$); #56=IFCRELASSOCIATESMATERIAL('56',$,$,$,(#2),#55);
         #60=IFCBUILDINGSTOREY('60',$,'Ground',$,$,$,$,$,$,$); #61=IFCRELCONTAINEDINSPATIALSTRUCTURE('61',$,$,$,(#1),#60);
         #62=IFCRELAGGREGATES('62',$,$,$,#1,(#2));
         #63=IFCOPENINGELEMENT('63',$,$,$,$,$,$,$,$); #64=IFCRELVOIDSELEMENT('64',$,$,$,#2,#63);
         #65=IFCRELFILLSELEMENT('65',$,$,$,#63,#6);",
    )
}
