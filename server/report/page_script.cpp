#include "report/markup.h"

namespace hindsight::report {

// It reads the page and makes no markup, so text from an app cannot become any.
PageScript page_script() {
  return {.hash = "sha256-pdoQP8A6c7H+KgIbcUYN2WniYPFBAhQQ360bspcuGYI=", .text = R"js(
const all = (selector) => [...document.querySelectorAll(selector)];
const form = document.querySelector("form.filters");
const results = all(".result");
const sections = all(".section").filter((section) => section.querySelector(".result"));
const startsOpen = new Set(sections.filter((section) => section.open));
const texts = new Map(results.map((result) => [result, result.textContent.toLowerCase()]));
const lists = all("form.filters select");

function fill(list) {
  const counts = new Map();
  for (const { dataset } of results) counts.set(dataset[list.name], (counts.get(dataset[list.name]) ?? 0) + 1);
  const label = (value) => value.slice(value.lastIndexOf("/") + 1);
  const values = [...counts.keys()];
  if (list.name !== "kind") values.sort((one, other) => label(one).localeCompare(label(other)));
  for (const value of values) {
    const isAmbiguous = values.some((other) => other !== value && label(other) === label(value));
    list.add(new Option(`${isAmbiguous ? value : label(value)} (${counts.get(value)})`, value));
  }
}

function filter() {
  const words = form.elements.words.value.toLowerCase().replaceAll("`", "").split(/\s+/).filter(Boolean);
  const chosen = lists.filter((list) => list.value);
  const isFiltered = words.length + chosen.length > 0;
  for (const result of results) {
    result.hidden = !chosen.every((list) => result.dataset[list.name] === list.value) ||
        !words.every((word) => texts.get(result).includes(word));
  }
  for (const group of [...all("article"), ...sections]) group.hidden = !group.querySelector(".result:not([hidden])");
  for (const section of sections) section.open = isFiltered || startsOpen.has(section);
  document.body.classList.toggle("filtered", isFiltered);
  const shown = results.filter((result) => !result.hidden).length;
  form.querySelector("output").value = isFiltered ? `${shown} of ${results.length} results` : "";
}

function reveal(hash) {
  const target = all("[id]").find(({ id }) => hash === `#${id}` || hash === `#${encodeURI(id)}`);
  if (!target) return;
  if (target.closest("[hidden]")) form.querySelector("button").click();
  for (let part = target.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
  target.scrollIntoView();
}

if (form) {
  lists.forEach(fill);
  form.hidden = false;
  form.addEventListener("input", filter);
  form.addEventListener("change", (event) => lists.includes(event.target) && filter());
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => {
    for (const control of [form.elements.words, ...lists]) control.value = "";
    filter();
  });
}
addEventListener("click", ({ target }) => target.closest("a") && reveal(target.closest("a").hash));
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("beforeprint", () => all(".section, #alarms .result").forEach((part) => (part.open = true)));
reveal(location.hash);
)js"};
}

}  // namespace hindsight::report
