// What the theme lacks: players that follow light and dark, pictures that enlarge, and some mends.

const tellPlayers = () => (document.body.dataset.jpThemeName = document.documentElement.dataset.theme);
new MutationObserver(tellPlayers).observe(document.documentElement, { attributeFilter: ["data-theme"] });

for (const picture of document.querySelectorAll("article p > img")) {
  const link = enlargingLink();
  link.href = picture.src;
  picture.replaceWith(link);
  link.append(picture);
}

function enlarge({ src, alt }) {
  const viewer = make("dialog", { className: "pso-viewer" }, make("button", { type: "button" }, "Close"), make("div", {}, make("img", { src, alt })));
  viewer.onclick = () => viewer.close();
  viewer.onclose = () => viewer.remove();
  document.body.append(viewer);
  viewer.showModal();
}

document.addEventListener("click", (event) => {
  const picture = event.target.closest(".pso-enlarges")?.querySelector("img");
  if (picture && !event.ctrlKey && !event.metaKey) event.preventDefault(), enlarge(picture);
  // A phone's list of contents would stay open, over the very section that was chosen.
  if (event.target.closest("a")) event.target.closest("#pst-secondary-sidebar-modal")?.close();
});

// Sphinx would quote the theme's buttons in a search result.
if (typeof Search !== "undefined") {
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = location.protocol !== "file:"; // it fetches the pages to quote them
  const textOf = Search.htmlToText;
  Search.htmlToText = (html, anchor) => textOf(`<div role="main">${html.match(/<article.*<\/article>/s)?.[0] ?? ""}</div>`, anchor);
}
