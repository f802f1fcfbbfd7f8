// Keeps the keyboard's focus on the page when the control that has it is removed or hidden.

/**
 * The focus goes to a control of the same name, if one has taken the place of the old. Otherwise `fallback` is
 * called, with the region that the old control was in.
 * @param {HTMLElement} root
 * @param {(region: Element | null) => unknown} fallback
 */
export function keepFocusIn(root, fallback) {
  /** @type {{element: Element, region: Element | null} | null} */
  let last = null;
  root.addEventListener("focusin", ({ target }) => {
    const element = /** @type {Element} */ (target);
    last = { element, region: element.closest("aside, section, .notices") };
  });
  // A click on something that takes no focus lets it go on purpose.
  root.addEventListener("pointerdown", ({ target }) => {
    if (!last?.element.contains(/** @type {Node} */ (target))) last = null;
  });
  new MutationObserver(() => {
    if (!last || !root.isConnected || (last.element.isConnected && !last.element.closest("[hidden]"))) return;
    const { element, region } = last;
    last = null;
    if (document.activeElement !== document.body && document.activeElement !== element) return;
    const alike = [...(region?.querySelectorAll("button") ?? [])].find(
      (other) => other.textContent && other.textContent === element.textContent && other.checkVisibility(),
    );
    if (alike) alike.focus();
    else fallback(region);
  }).observe(root, { subtree: true, childList: true, attributeFilter: ["hidden"] });
}
