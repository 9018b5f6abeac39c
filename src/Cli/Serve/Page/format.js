// Numbers as the report words them: three digits, and the market's currency.
import { state } from "./state.js";

const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const withCents = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

/** @param {number} value */
export const number = (value) => (Math.abs(value) < 1 ? rounded : withCents).format(value);

/** @param {number} value */
export function money(value) {
  const size = Math.abs(value);
  const currency = state.reading?.market?.currency ?? "";
  const space = /\p{L}$/u.test(currency) ? "\u00a0" : "";
  const digits = size >= 999_500 ? short.format(size) : size >= 1000 ? rounded.format(size) : number(size);
  return `${value < 0 ? "−" : ""}${currency}${space}${digits}`;
}

/** @param {number} value */
export const moneyChange = (value) => (value > 0 ? "+" : "") + money(value);

/** @param {number} fraction */
export const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;

/** @param {number} fraction */
export const points = (fraction) => `${fraction < 0 ? "−" : "+"}${Math.abs(100 * fraction).toFixed(1)} points`;

/** A gap that is not zero never reads as zero. @param {number} fraction */
export const gap = (fraction) => (fraction > 0 && fraction < 1e-5 ? "<0.001%" : `${(100 * fraction).toFixed(3)}%`);

/** The server's messages are clauses. @param {string} text */
export function sentence(text) {
  const start = /^[a-z]+ /.test(text) ? text[0].toUpperCase() : text[0];
  return start + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}
