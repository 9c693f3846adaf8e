// Makes code, tables and formulas fit the screen.

const PHONE = "(max-width: 700px)"; // as in page.css
const SMALLEST_FORMULA = 0.6; // of its usual size. One that is still too wide scrolls
const SIGNS = ["2B", "2212", "3D", "2190", "2248", "3C", "3E"]; // + − = ← ≈ < >

// The rest of a wrapped line goes deeper than its start, since indentation has a meaning in Python.
for (const listing of document.querySelectorAll("article pre")) {
  const lines = listing.innerHTML.split(/(?<=\n)/).map((innerHTML) => make("span", { className: "pso-line", innerHTML }));
  for (const line of lines) line.style.setProperty("--hang", `${line.textContent.search(/[^ ]|$/) + 2}ch`);
  listing.replaceChildren(...lines);
}

/** On a phone, a table of sentences or formulas that is too wide becomes a list of cards. Any other scrolls. */
function fitTables() {
  for (const table of document.querySelectorAll("article table:not(.pso-cards)")) {
    const cells = [...table.querySelectorAll("td")];
    const isWide = table.offsetWidth > table.parentElement.clientWidth + 1;
    const makesCards = isWide && matchMedia(PHONE).matches && cells.some((cell) => cell.textContent.length >= 40 || cell.querySelector(".math"));
    table.classList.toggle("pso-cards", makesCards);
    table.parentElement.classList.toggle("pso-scrolls", isWide && !makesCards);
    for (const cell of makesCards ? cells.filter((each) => each.textContent) : []) {
      const heading = table.rows[0].cells[cell.cellIndex];
      if (heading.textContent) cell.prepend(make("b", { className: "pso-column" }, ...heading.cloneNode(true).childNodes, ": "));
    }
  }
}

/** MathJax 3 breaks no lines. This parts a formula before each sign that is in no bracket, so that it can wrap. */
function partIntoTerms(formula) {
  const count = (atom, codes) => atom.querySelectorAll(codes.map((code) => `.mjx-c${code}`).join()).length;
  const is = (atom, codes) => atom.matches("mjx-mo") && count(atom, codes);
  const terms = [];
  let depth = 0;
  for (const atom of [...formula.children]) {
    const isAfterComma = terms.length && is(terms.at(-1).lastChild, ["2C"]);
    if (!terms.length || (!depth && (isAfterComma || (atom.hasAttribute("space") && is(atom, SIGNS))))) terms.push(make("span", { className: "pso-term" }));
    depth += count(atom, ["28", "5B"]) - count(atom, ["29", "5D"]);
    terms.at(-1).append(atom);
  }
  formula.replaceChildren(...terms);
  formula.parentElement.classList.add("pso-wraps");
}

function fitFormulas() {
  const formulas = [...document.querySelectorAll("mjx-container > mjx-math")];
  const room = (formula) => formula.closest(".pso-equations, div.math, p, li, td, figcaption, section").clientWidth - 4;
  const need = (formula) => Math.max(formula.offsetWidth, formula.scrollWidth);
  for (const formula of formulas) formula.style.fontSize = "";
  formulas.filter((formula) => room(formula) > 0 && room(formula) < 0.85 * need(formula) && !formula.matches(".pso-wraps > *")).forEach(partIntoTerms);
  const shares = formulas.map((formula) => room(formula) / need(formula));
  formulas.forEach((formula, k) => {
    if (shares[k] > 0 && shares[k] < 1) formula.style.fontSize = `${100 * Math.max(SMALLEST_FORMULA, shares[k])}%`;
    formula.parentElement.classList.toggle("pso-too-wide", shares[k] > 0 && shares[k] < SMALLEST_FORMULA);
  });
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const fit = () => (fitTables(), fitFormulas());
  fit();
  addEventListener("resize", fit);
  document.addEventListener("toggle", fit, true); // a closed fold has no width
});
