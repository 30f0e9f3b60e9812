// Numbers, instances and errors as people read them.

/** @import { Link } from "../../protocol.js" */

/** `#20 IfcBuilding`. @param {Link} link */
export function identity({ number, entity }) {
  return `#${number} ${entity}`;
}

/** @param {Link} link */
export function nameOf(link) {
  return link.name ?? identity(link);
}

/** @param {number} number */
export function digits(number) {
  return number.toLocaleString("en");
}

/** @param {number} bytes */
export function fileSize(bytes) {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  // Rounded first, so that 999,999 bytes are not 1000 kB.
  const rounded = Number(Math.max(bytes, 1).toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(rounded) / 3), units.length - 1);
  const amount = bytes / 1000 ** power;
  return `${amount.toFixed(power > 0 && amount < 10 ? 1 : 0)} ${units[power]}`;
}

/** The library's messages are written to follow a colon. @param {unknown} error */
export function sentence(error) {
  const text = error instanceof Error ? error.message : String(error);
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}
