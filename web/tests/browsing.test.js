import assert from "node:assert/strict";
import { choose, extended, file, press, sample, sees } from "./browser.js";
import { suite } from "./suite.js";

/** @import { Page } from "playwright-core" */

const { scenario } = await suite();

/** @param {Page} page @param {string} text */
async function goTo(page, text) {
  await page.getByRole("tab", { name: "Structure" }).click();
  await page.getByLabel("Number or GlobalId").fill(text);
  await press(page, "Go to");
}

scenario("a finding leads to its instance, and on along references", async (page) => {
  await press(page, "Try the sample house");
  await press(page, /#22/);
  await sees(page, "#inspector-title", /Entrance\s*#22 IfcDoor/);
  await sees(page, "#inspector tr", /OverallWidth\s*0\.9/);
  await sees(page, "#inspector .path", /House.*Ground floor/);
  await press(page, "#21 IfcLocalPlacement");
  await sees(page, "#inspector tr", /PlacementRelTo\s*#18/);
  await sees(page, "#inspector [aria-label='Referred to by']", "#22 IfcDoor");
  await press(page, "Back");
  await sees(page, "#inspector-title", "Entrance");
  await page.keyboard.press("Escape");
  await page.locator("#inspector").waitFor({ state: "hidden" });
  await sees(page, ":focus", "#22");
});

scenario("the tree leads to objects and their properties", async (page) => {
  await choose(page, sample("office.ifc"));
  await page.getByRole("tab", { name: "Structure" }).click();
  await press(page, "Contents of Upper floor");
  await press(page, "East wall");
  await sees(page, "#inspector tr", /FireRating\s*120/);
  await sees(page, "#inspector tr", /Width\s*300 mm/);
  await sees(page, "#inspector caption", "Pset_WallCommon from the type");
  await sees(page, "#inspector tr", /Materials.*Mineral wool/);
  await press(page, /^Desk/);
  await sees(page, "#inspector tr", /Travel\s*from 650 mm to 1200 mm/);
});

scenario("an instance is found by its number or GlobalId", async (page) => {
  await choose(page, sample("office.ifc"));
  await goTo(page, "0Door00000000000000000");
  await sees(page, "#inspector-title", "#43 IfcDoor");
  await goTo(page, "#70");
  await sees(page, "#inspector-title", "#70 IfcMaterial");
  await goTo(page, "#999");
  await sees(page, "#find-answer", "The model has no instance #999.");
});

scenario("a GlobalId of digits is not taken for a number", async (page) => {
  const id = "43".padStart(22, "0");
  await choose(page, extended("office.ifc", [`#90=IFCCOLUMN('${id}',$,$,$,$,$,$,$,$);`]));
  await goTo(page, id);
  await sees(page, "#inspector-title", "#90 IfcColumn");
});

scenario("a star is called derived only where the attribute is", async (page) => {
  const lines = ["#90=IFCMATERIAL('a',*,$);", "#91=IFCDIRECTION((1.,*));", "#92=IFCUNKNOWN(*);"];
  await choose(page, extended("office.ifc", lines));
  for (const { number, row } of [
    { number: "#1", row: /^Dimensionsderived$/ },
    { number: "#90", row: /^Description\* \(misplaced\)$/ },
    { number: "#91", row: /^DirectionRatios1\.0\* \(misplaced\)$/ },
    { number: "#92", row: /^1\*$/ },
  ]) {
    await goTo(page, number);
    await sees(page, "#inspector tr", row);
  }
});

scenario("each property shows its value, or says why it has none", async (page) => {
  const cases = [
    ["SINGLEVALUE('A',$,IFCLABEL(''),$)", "Aempty text"],
    ["SINGLEVALUE('B',$,IFCLABEL(' '),$)", "Bblank text"],
    ["SINGLEVALUE('C',$,$,$)", "Cnot set"],
    ["SINGLEVALUE('D',$,*,$)", "D* (misplaced)"],
    ["SINGLEVALUE('',$,IFCINTEGER(1),$)", "no name1"],
    ["LISTVALUE('E',$,(IFCLABEL('a'),IFCLABEL('')),$)", "Ea, empty text"],
    ["LISTVALUE('F',$,$,$)", "Fnot set"],
    ["BOUNDEDVALUE('G',$,$,$,$,$)", "Gnot set"],
    ["REFERENCEVALUE('H',$,$,#70)", "H#70 IfcMaterial Brick"],
    ["TABLEVALUE('I',$,(IFCREAL(1.),IFCREAL(2.)),(IFCREAL(3.)),$,$,$,$)", "I1 → 3\n2 → not set"],
    ["SINGLEVALUE('U',$,IFCTHERMALTRANSMITTANCEMEASURE(2.),#93)", "U2 W/(m²·K)"],
  ];
  const lines = [
    ...cases.map(([property], index) => `#${100 + index}=IFCPROPERTY${property};`),
    `#90=IFCPROPERTYSET('0Own000000000000000000',$,'Own',$,(${cases.map((_, index) => `#${100 + index}`)}));`,
    "#91=IFCRELDEFINESBYPROPERTIES('0DoorHas00000000000000',$,$,$,(#43),#90);",
    "#93=IFCDERIVEDUNIT((#94,#95,#96),.THERMALTRANSMITTANCEUNIT.,$);",
    "#94=IFCDERIVEDUNITELEMENT(#97,1);#97=IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.);",
    "#95=IFCDERIVEDUNITELEMENT(#98,-1);#98=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);",
    "#96=IFCDERIVEDUNITELEMENT(#99,-3);#99=IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.);",
  ];
  await choose(page, extended("office.ifc", lines));
  await goTo(page, "#43");
  await sees(page, "#inspector caption", "Own");
  const rows = await page.locator("#inspector [aria-label=Properties] tr").allTextContents();
  assert.deepEqual(rows.sort(), cases.map(([, row]) => row).sort());
});

scenario("an object without a name is called the same in the tree and in a path", async (page) => {
  const text = `${sample("office.ifc").buffer}`.replace("'Block A'", "$").replace("'101'", "' '");
  await choose(page, file("office.ifc", text));
  await goTo(page, "#44");
  await sees(page, "#inspector .path", /^Office#12 IfcBuildingUpper floorBüro$/);
  await sees(page, "#tree .object", /^#12 IfcBuilding$/);
  await press(page, "Contents of Upper floor");
  await sees(page, "#tree .object", /^Büro IfcSpace$/);
});

scenario("the structure and the instance are of one model, which is named", async (page) => {
  await choose(page, sample("office.ifc"), sample("house-with-mistakes.ifc"));
  await page.getByRole("tab", { name: "Structure" }).click();
  await sees(page, "#tree", "Block A");
  await page.getByRole("tab", { name: "Report" }).click();
  await press(page, /#22/);
  await sees(page, "#inspector-title", "#22 IfcDoor in house-with-mistakes.ifc");
  await page.getByRole("tab", { name: "Structure" }).click();
  await sees(page, "#tree", "House");
  await page.locator("#tree-model").selectOption("office.ifc");
  await page.locator("#inspector").waitFor({ state: "hidden" });
  await press(page, /^Block A/);
  await sees(page, "#inspector-title", "#12 IfcBuilding in office.ifc");
});

scenario("long lists come a page at a time", async (page) => {
  const numbers = Array.from({ length: 250 }, (_, index) => 1000 + index);
  const id = (/** @type {number} */ number) => String(number).padStart(22, "0");
  const members = numbers.map((number) => `#${number}`).join();
  const lines = [
    ...numbers.map((n) => `#${n}=IFCCOLUMN('${id(n)}',$,'Column ${n}',$,$,#11,$,$,$);`),
    `#999=IFCRELCONTAINEDINSPATIALSTRUCTURE('${id(999)}',$,$,$,(${members}),#13);`,
  ];
  await choose(page, extended("office.ifc", lines));
  await page.getByRole("tab", { name: "Structure" }).click();
  await press(page, "Contents of Ground floor");
  await press(page, /^IfcColumn$/);
  await sees(page, "#tree .pager", "1–100 of 250");
  await press(page, "Next page");
  await press(page, "Next page");
  await sees(page, "#tree", "Column 1249");
  assert.equal(await page.locator("#tree .object", { hasText: "IfcColumn" }).count(), 50);

  await goTo(page, "#999");
  await press(page, "Show all 250");
  await sees(page, "#inspector", "Column 1099");
});

scenario("products outside the project are in the tree, also those in a cycle", async (page) => {
  const lines = [
    "#90=IFCSTAIR('0Stair0000000000000000',$,'Stair',$,$,$,$,$,$);",
    "#91=IFCSTAIRFLIGHT('0Flight000000000000000',$,'Flight',$,$,$,$,$,$,$,$,$,$);",
    "#92=IFCRELAGGREGATES('0Down00000000000000000',$,$,$,#90,(#91));",
    "#93=IFCRELAGGREGATES('0Up0000000000000000000',$,$,$,#91,(#90));",
  ];
  await choose(page, extended("office.ifc", lines));
  await page.getByRole("tab", { name: "Structure" }).click();
  await press(page, "Outside the spatial structure");
  await press(page, /^Stair/);
  await sees(page, "#inspector .path", /^Flight$/);
});

scenario("on a phone nothing is wider than the screen", async (page) => {
  await page.setViewportSize({ width: 360, height: 740 });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(await width(), 360);
  await press(page, "Try the sample house");
  await press(page, /#22/);
  await sees(page, "#inspector:modal", "Entrance");
  assert.equal(await width(), 360);
});
