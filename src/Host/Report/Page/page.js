// The elements of the page. Text only ever becomes a text node, so no name is taken for markup.
"use strict";

const DATA = JSON.parse(document.getElementById("data").textContent);

function add(parent, tag, properties = {}, text = "") {
  const child = Object.assign(document.createElement(tag), properties);
  child.textContent = text;
  return parent.appendChild(child);
}

const note = (parent, text) => add(parent, "p", { className: "note" }, text);
const optionsOf = values => values.map(value => [value, value]);

function card(parent, id, title, explanation) {
  const section = add(parent, "section", { className: "card", id });
  add(add(section, "div", { className: "top" }), "h3", {}, title);
  if (explanation) note(section, explanation);
  return section;
}

/** Adds a list of options, each [value, text], and returns a function that gives the chosen value. */
function choice(parent, label, options, onChange, chosen = 0) {
  const controls = parent.querySelector(":scope > .controls") ?? add(parent, "div", { className: "controls" });
  const wrapper = add(controls, "label", { hidden: options.length < 2 }, `${label} `);
  const select = add(wrapper, "select", { name: label, onchange: onChange });
  options.forEach(([, text]) => add(select, "option", {}, text));
  select.selectedIndex = chosen;
  return () => options[select.selectedIndex][0];
}

/** The columns from firstNumber on hold numbers. */
function table(parent, headings, rows, firstNumber = Infinity) {
  const element = add(add(parent, "div", { className: "scroll" }), "table");
  [headings, ...rows].forEach((cells, index) => {
    const row = add(element, "tr");
    cells.forEach((cell, column) => add(row, index ? "td" : "th", { className: column >= firstNumber ? "number" : "" }, cell));
  });
}

/** Two places side by side. Both exist before either is drawn in, so that a chart finds its final width. */
function halves(parent) {
  const pair = add(parent, "div", { className: "pair" });
  return [add(pair, "div"), add(pair, "div")];
}

function folded(parent, id, title) {
  const details = add(parent, "details", { className: "card", id });
  add(details, "summary", {}, title);
  return details;
}

const settingsOf = run => ({ ...DATA.settings, ...run.settings });

/** Says so where a chart has no room for all, and returns those that it shows. */
function firstOf(items, most, remark) {
  remark.hidden = items.length <= most;
  remark.textContent = `These are the first ${most} of ${items.length}. The lists above choose others.`;
  return items.slice(0, most);
}
