// Messages that must show without the program: while it loads, if it fails, and when there is a newer one.

/**
 * @param {string} text
 * @param {object} [options]
 * @param {number} [options.progress] From 0 to 1.
 * @param {boolean} [options.fault]
 * @param {[string, () => void]} [options.button]
 */
export function showBanner(text, { progress, fault, button } = {}) {
  const notice = document.createElement("div");
  notice.className = fault ? "notice fault" : "notice";
  notice.setAttribute("role", fault ? "alert" : "status");
  notice.append(Object.assign(document.createElement("p"), { textContent: text }));
  if (progress !== undefined) {
    notice.classList.add("loading");
    notice.append(Object.assign(document.createElement("progress"), { value: progress, ariaLabel: "Loading" }));
  }
  if (button) {
    notice.append(Object.assign(document.createElement("button"), { className: "button", textContent: button[0], onclick: button[1] }));
  }
  document.getElementById("banner")?.replaceChildren(notice);
}

export function hideBanner() {
  document.getElementById("banner")?.replaceChildren();
}
