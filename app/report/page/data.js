// Unpacks what packing.py packed, and puts values into words.

const MISSING = -32768;
const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

async function inflate(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

async function tenths(base64) {
  const bytes = new Uint8Array(await (await inflate(base64)).arrayBuffer());
  const values = new Int16Array(bytes.length / 2);
  for (let at = 0, last = 0; at < values.length; last = values[at++]) {
    values[at] = last + bytes[at] + 256 * bytes[values.length + at];
  }
  return values;
}

const report = await (await inflate(document.getElementById("data").textContent)).json();

/** The rows of a table of columns that have the values in `match`. */
function rowsOf(table, match = {}) {
  const columns = Object.entries(table);
  const tests = Object.entries(match).map(([name, value]) => [table[name], value]);
  const rows = [];
  for (let at = 0; at < columns[0][1].length; at++) {
    if (tests.every(([values, value]) => values[at] === value)) {
      rows.push(Object.fromEntries(columns.map(([name, values]) => [name, values[at]])));
    }
  }
  return rows;
}

const only = (row, ...names) => Object.fromEntries(names.map((name) => [name, row[name]]));
const pluck = (rows, name) => rows.map((row) => row[name]);
const distinct = (values) => [...new Set(values)];
const ascending = (values) => distinct(values).sort((a, b) => a - b);
const lowest = (values) => values.reduce((a, b) => Math.min(a, b ?? a), Infinity);
const highest = (values) => values.reduce((a, b) => Math.max(a, b ?? a), -Infinity);
function mean(values) {
  const given = values.filter((value) => value !== null);
  return given.length ? given.reduce((a, b) => a + b) / given.length : null;
}
const sequence = (length, make) => Array.from({ length }, (_, at) => make(at));

const monthText = ({ year, month }) => `${MONTHS[month - 1]} ${year ?? ""}`.trim();
const epochs = new Map(
  (report.epochs ? rowsOf(report.epochs) : []).map((epoch) => [
    epoch.epoch_id,
    { month: monthText(epoch), r12: epoch.r12 },
  ]),
);
const withEpoch = (row) => ({ ...row, ...epochs.get(row.epoch_id) });
const epochText = ({ epoch_id }) =>
  `${epochs.get(epoch_id).month}, R12 ${epochs.get(epoch_id).r12}`;
const hourText = (hour) => `${String(hour).padStart(2, "0")}:00`;
const gradeText = (grade) => grade && grade !== "default" && `grade ${grade}`;
const counted = (count, thing) => `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
const joined = (...parts) => parts.filter(Boolean).join(" · ");

/** A value of a column, to the places that the glossary's unit calls for. */
function shown(name, value) {
  if (value === null || value === undefined) return "–";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number") return value;
  const decimals = report.glossary[name]?.decimals ?? null;
  return (decimals === null ? String(value) : value.toFixed(decimals)).replace("-", "−");
}

function withUnit(name, value) {
  return value === null ? "none" : `${shown(name, value)} ${report.glossary[name].unit}`;
}
