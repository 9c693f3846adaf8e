// What every page needs: the player told of light and dark, and code and formulas that fit the screen.

const SMALLEST_FORMULA = 0.7; // of its usual size. One that is still too wide scrolls

const tellPlayers = () => (document.body.dataset.jpThemeName = document.documentElement.dataset.theme);
new MutationObserver(tellPlayers).observe(document.documentElement, { attributeFilter: ["data-theme"] });

// The rest of a wrapped line goes deeper than its start, since indentation has a meaning in Python.
for (const listing of document.querySelectorAll("article pre")) {
  const lines = listing.innerHTML.split(/(?<=\n)/).map((innerHTML) => make("span", { className: "pso-line", innerHTML }));
  for (const line of lines) line.style.setProperty("--hang", `${line.textContent.search(/[^ ]|$/) + 2}ch`);
  listing.replaceChildren(...lines);
}

function fitFormulas() {
  const formulas = [...document.querySelectorAll("mjx-container > mjx-math")];
  for (const formula of formulas) formula.style.fontSize = "";
  const shares = formulas.map((formula) => formula.closest(".pso-equations, div.math, p, li, td, figcaption, section").clientWidth / (formula.offsetWidth + 4));
  formulas.forEach((formula, k) => {
    if (shares[k] > 0 && shares[k] < 1) formula.style.fontSize = `${100 * Math.max(SMALLEST_FORMULA, shares[k])}%`;
    formula.parentElement.classList.toggle("pso-too-wide", shares[k] > 0 && shares[k] < SMALLEST_FORMULA);
  });
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  fitFormulas();
  addEventListener("resize", fitFormulas);
  document.addEventListener("toggle", fitFormulas, true); // a closed fold has no width
});
