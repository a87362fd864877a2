const index = document.getElementById("index");
const body = index.querySelector("tbody");
const headers = [...index.querySelectorAll("thead th")];
const rows = [...body.rows];
const search = document.getElementById("search");
const outcome = document.getElementById("outcome");
const collator = new Intl.Collator(undefined, { numeric: true });

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    const wanted = !outcome.value || row.dataset.outcome === outcome.value;
    row.hidden = !(wanted && words.every((word) => text.includes(word)));
  }
  document.getElementById("shown").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
}

function sort(header, column) {
  // A count is most useful with the largest first.
  const descending = header.ariaSort ? header.ariaSort === "ascending" : header.classList.contains("number");
  const compare = (a, b) =>
    "key" in a.dataset ? a.dataset.key - b.dataset.key : collator.compare(a.textContent, b.textContent);
  for (const other of headers) other.ariaSort = null;
  header.ariaSort = descending ? "descending" : "ascending";
  for (const row of [...rows].sort((a, b) => compare(a.cells[column], b.cells[column]) * (descending ? -1 : 1))) {
    body.append(row);
  }
}

headers.forEach((header, column) => header.querySelector("button").addEventListener("click", () => sort(header, column)));
search.addEventListener("input", filter);
outcome.addEventListener("change", filter);
index.querySelector(".filters").hidden = false;
filter();
