//! One web page that needs no network.
//!
//! The verdict, the checks and the headings of the groups are markup. The findings are data, of
//! which `report.js` shows a page at a time, so that their number does not slow the browser down.

mod findings;
mod summary;

use std::io::{self, Write};

use base64::{Engine, engine::general_purpose::STANDARD};
use sha2::{Digest, Sha256};

use super::{Reports, TOOL, VERSION, words::escaped};

const STYLE: &str = concat!(include_str!("report.css"), include_str!("document.css"));
const SCRIPT: &str = concat!(
    include_str!("report.js"),
    r#"
const blocks = document.querySelectorAll('script[type="application/json"]');
showReport(document.querySelector(".ifc-report"), Array.from(blocks, (block) => block.text));
"#
);

pub fn write(reports: &Reports, out: &mut dyn Write) -> io::Result<()> {
    // A browser hashes them with line feeds, whatever a checkout on Windows has made of those.
    let [style, script] = [STYLE, SCRIPT].map(|text| text.replace("\r\n", "\n"));
    let [style_hash, script_hash] =
        [&style, &script].map(|text| STANDARD.encode(Sha256::digest(text)));
    let title = escaped(&summary::title(reports));
    write!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-{style_hash}'; script-src 'sha256-{script_hash}'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta name="generator" content="{TOOL} {VERSION}">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<main>
<h1>IFC validation report</h1>
"#
    )?;
    article(reports, out)?;
    writeln!(out, "</main>")?;
    findings::data(reports, &mut |line| {
        writeln!(out, r#"<script type="application/json">{line}</script>"#)
    })?;
    writeln!(out, "<script type=\"module\">{script}</script>\n</body>\n</html>")
}

pub fn write_embedded(
    reports: &Reports,
    markup: &mut dyn Write,
    data: &mut dyn Write,
) -> io::Result<()> {
    article(reports, markup)?;
    findings::data(reports, &mut |line| writeln!(data, "{line}"))
}

fn article(reports: &Reports, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<article class="ifc-report">"#)?;
    summary::write(reports, out)?;
    findings::headings(reports, out)?;
    let time = reports.time_stamp();
    let shown = time.replace('T', " at ").replace('Z', " UTC");
    writeln!(
        out,
        r#"<footer>Checked with {TOOL} {VERSION} on <time datetime="{time}">{shown}</time>.</footer>"#
    )?;
    writeln!(out, "</article>")
}
