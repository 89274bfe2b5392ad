const paint = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "stroke-linecap", "opacity"];
const lettering = ["font-family", "font-size", "font-weight", "text-anchor"];
const pngScale = 3;

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Saves the chart or the table of the card that a button is in.
 * @param {Element} button
 */
export async function saveCard(button) {
  const card = button.closest(".card");
  const kind = button.getAttribute("data-save");
  const table = card?.querySelector("table");
  const chart = card?.querySelector("svg");
  const name = `${card?.id}.${kind}`;
  if (kind === "csv" && table) download(name, csv(table));
  if (kind === "svg" && chart) download(name, standalone(chart));
  if (kind === "png" && chart) download(name, await png(chart));
}

/**
 * @param {HTMLTableElement} table
 * @returns {string}
 */
function csv(table) {
  const cell = (/** @type {HTMLTableCellElement} */ { textContent }) => {
    const text = textContent ?? "";
    // An apostrophe keeps a spreadsheet from running a name as a formula.
    const safe = /^\s*[=+\-@]|^[\t\r\n]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
    return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  return [...table.rows].map((row) => `${[...row.cells].map(cell).join(",")}\n`).join("");
}

/**
 * Writes the stylesheet's colours and fonts into a copy of a chart, so that it looks the same anywhere.
 * @param {SVGSVGElement} chart
 * @returns {string}
 */
function standalone(chart) {
  const copy = /** @type {SVGSVGElement} */ (chart.cloneNode(true));
  const copies = copy.querySelectorAll("*");
  chart.querySelectorAll("*").forEach((shape, i) => {
    const style = getComputedStyle(shape);
    for (const name of shape.tagName === "text" ? [...paint, ...lettering] : paint) copies[i].setAttribute(name, style.getPropertyValue(name));
    copies[i].removeAttribute("class");
  });
  const { width, height } = chart.viewBox.baseVal;
  const ground = document.createElementNS(chart.namespaceURI, "rect");
  for (const element of [copy, ground]) {
    element.setAttribute("width", String(width));
    element.setAttribute("height", String(height));
  }
  ground.setAttribute("fill", getComputedStyle(chart.closest(".card") ?? chart).backgroundColor);
  copy.prepend(ground);
  // XML forbids most control characters, which a name in a file can hold.
  return new XMLSerializer().serializeToString(copy).replace(/\p{Cc}/gu, " ");
}

/**
 * @param {SVGSVGElement} chart
 * @returns {Promise<Blob>}
 */
async function png(chart) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(standalone(chart))}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = image.width * pngScale;
  canvas.height = image.height * pngScale;
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the chart is too large for a PNG")))));
}
