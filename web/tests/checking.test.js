import assert from "node:assert/strict";
import { choose, download, extended, file, press, sample, sees } from "./browser.js";
import { suite } from "./suite.js";

const { scenario, server } = await suite();

scenario("the download stays under 2.5 MB", async () => {
  assert.ok(server.weight() < 2.5e6, `it has ${server.weight()} bytes with gzip`);
});

scenario("each format is read", async (page) => {
  for (const name of ["office.ifc", "office.ifczip", "office.ifcxml"]) {
    await choose(page, sample(name));
    await sees(page, ".ifc-verdict", `${name} has no findings`);
    await sees(page, ".ifc-facts", /Instances\s*76/);
  }
});

scenario("each version is known, and several models share a report", async (page) => {
  const point = "#1=IFCCARTESIANPOINT((0.));";
  const oldest = sample("house.ifc")
    .buffer.toString()
    .replace("IFC4X3_ADD2", "IFC2X3")
    .replace(/^#.*;(?=\s*ENDSEC)/ms, point);
  await choose(page, file("old.ifc", oldest), sample("office.ifc"), sample("house.ifc"));
  await sees(page, ".ifc-verdict", "2 of 3 models are valid");
  await page.locator(".ifc-model summary").first().click();
  await sees(page, ".ifc-facts", "IFC2X3");
  await sees(page, ".ifc-group", "IfcCartesianPoint.WR1");
});

scenario("the verdict on two models speaks of both or neither", async (page) => {
  await choose(page, sample("office.ifc"), sample("house.ifc"));
  await sees(page, ".ifc-verdict", "Both models are valid");
  await choose(page, sample("house-with-mistakes.ifc"), file("empty.ifc", ""));
  await sees(page, ".ifc-verdict", /Neither model is valid.*The other has 3 errors/);
});

scenario("a search reaches the last of many groups, and takes a number whole", async (page) => {
  const unknown = Array.from({ length: 350 }, (_, n) => `#${1000 + n}=IFCTHING${n}();`);
  await choose(page, extended("house.ifc", [...unknown, "#99=IFCLOCALPLACEMENT(#7777,#13);"]));
  const search = page.getByLabel("Search the findings");
  await search.fill("#1349");
  await sees(page, ".ifc-status", /^1 of \d+ findings matches$/);
  await sees(page, ".ifc-rows", "#1349=IFCTHING349();");
  await search.fill("#777");
  await sees(page, ".ifc-status", "No finding matches");
  await search.fill("#7777");
  await sees(page, ".ifc-rows", "#99 IfcLocalPlacement");
});

scenario("the buttons load the samples", async (page) => {
  await press(page, "Try the sample house");
  await sees(page, ".ifc-verdict", "house-with-mistakes.ifc has 4 errors");
  await sees(page, "#ids-list", "Handover of a small house");
  await press(page, "Remove house-with-mistakes.ifc");
  await press(page, "a valid office");
  await sees(page, ".ifc-verdict", "office.ifc has no findings");
});

scenario("a model and an IDS can be dropped together", async (page) => {
  const files = [sample("house.ids"), sample("house.ifc")];
  const dataTransfer = await page.evaluateHandle(
    (all) => {
      const transfer = new DataTransfer();
      for (const { name, text } of all) {
        transfer.items.add(new File([text], name));
      }
      return transfer;
    },
    files.map(({ name, buffer }) => ({ name, text: buffer.toString() })),
  );
  await page.dispatchEvent(".dropzone", "drop", { dataTransfer });
  await sees(page, ".ifc-verdict", "house.ifc has 1 error");
  await sees(page, ".ifc-group", "Doors let a wheelchair through");
  await press(page, "Remove house.ids");
  await sees(page, ".ifc-verdict", "house.ifc has no findings");
});

scenario("a change of the checks gives a new report", async (page) => {
  await choose(page, sample("house-with-mistakes.ifc"));
  await sees(page, ".ifc-verdict", "has 3 errors.");
  await page.getByLabel("Normative rules").check();
  await sees(page, ".ifc-group", "SPS002");
  await page.getByLabel("Normative rules").uncheck();
  await choose(page, sample("house.ifc"));
  await page.getByLabel("Normative rules").check();
  await sees(page, ".ifc-verdict", "has 2 errors and 1 warning.");
  await page.getByLabel("Count warnings as errors").check();
  await sees(page, ".ifc-verdict", "has 3 errors.");
});

scenario("a run can be cancelled, and started again", async (page) => {
  // From outside the page, the click would come after so short a run.
  await page.evaluate(() => {
    const observer = new MutationObserver(() => {
      observer.disconnect();
      document.getElementById("cancel")?.click();
    });
    observer.observe(document.querySelector("#progress-step") ?? document, { childList: true });
  });
  await choose(page, sample("house.ifc"));
  await sees(page, ".notice", "The check was cancelled");
  assert.equal(await page.locator(".ifc-verdict").count(), 0);
  await press(page, "Check again");
  await sees(page, ".ifc-verdict", "house.ifc has no findings");
});

scenario("a wrong file gets a message, and the page goes on working", async (page) => {
  const cutArchive = sample("office.ifczip").buffer.subarray(0, 300);
  for (const wrong of [
    file("letter.pdf", "%PDF-1.7 Dear architect"),
    file("empty.ifc", ""),
    file("cut.ifczip", cutArchive),
  ]) {
    await choose(page, wrong);
    await sees(page, ".notice.error", `${wrong.name} could not be checked`);
  }
  await choose(page, file("cut.ids", sample("house.ids").buffer.subarray(0, 400)));
  await sees(page, ".notice.error", "cut.ids could not be read as an IDS");
  await choose(page, sample("house.ifc"));
  await sees(page, ".ifc-verdict", "house.ifc has no findings");
  assert.equal(await page.locator(".notice").count(), 0);
});

scenario("a broken line is a finding, and is quoted", async (page) => {
  await choose(page, extended("house.ifc", ["#99=IFCWALL(;"]));
  await sees(page, ".ifc-verdict", "Not valid");
  await sees(page, ".ifc-group", "#99=IFCWALL(;");
});

scenario("an unknown version can be read as a chosen one", async (page) => {
  await choose(
    page,
    file("new.ifc", `${sample("house.ifc").buffer}`.replace("IFC4X3_ADD2", "IFC9")),
  );
  await sees(page, ".notice.error", /IFC9.*choose a version/);
  await page.getByText("Reading", { exact: true }).click();
  await page.locator("select[name=schema]").selectOption("IFC4X3_ADD2");
  await sees(page, ".ifc-facts", "IFC4X3");
});

scenario("markup in a name stays text", async (page) => {
  const markup = '<img class="planted" src=x onerror=alert(1)></script>';
  const marked = (/** @type {string} */ name, /** @type {string} */ text) =>
    `${sample(name).buffer}`.replace(
      text,
      name.endsWith(".ids") ? `<![CDATA[${markup}]]>` : markup,
    );
  await choose(
    page,
    file('<b class="planted">.ifc', marked("house-with-mistakes.ifc", "Entrance")),
    file('<b class="planted">.ids', marked("house.ids", "Handover of a small house")),
  );
  await sees(page, ".ifc-verdict", '<b class="planted">.ifc has 4 errors');
  await sees(page, "#ids-list", markup);
  await sees(page, ".ifc-group", markup);
  await page.getByRole("tab", { name: "Structure" }).click();
  await page.locator("#tree .object", { hasText: markup }).click();
  await sees(page, "#inspector-title", markup);
  await sees(page, "#inspector td", markup);
  assert.equal(await page.locator(".planted").count(), 0);
});

scenario("each report can be downloaded", async (page) => {
  await press(page, "Try the sample house");
  const table = await download(page, "CSV");
  assert.equal(table.name, "house-with-mistakes-report.csv");
  assert.match(`${table.content}`, /IfcDoor\.CorrectTypeAssigned/);
  const results = JSON.parse(`${(await download(page, "SARIF")).content}`).runs[0].results;
  assert.equal(results.length, 4);
  assert.match(`${(await download(page, "BCF")).content}`, /^PK.*markup\.bcf/s);
});

scenario("the downloaded page shows the same findings", async (page) => {
  await press(page, "Try the sample house");
  const { content } = await download(page, "HTML");
  const saved = await page.context().newPage();
  await saved.setContent(`${content}`);
  await sees(saved, ".ifc-verdict", "house-with-mistakes.ifc has 4 errors");
  await sees(saved, ".ifc-group", "OverallWidth is 0.9 m");
});
