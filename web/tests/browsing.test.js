import assert from "node:assert/strict";
import { choose, extended, press, sample, sees } from "./browser.js";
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
