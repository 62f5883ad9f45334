// A call's form, and the list to pick a new call from. Python describes each, and makes the edits.
import book from "./book.js";
import { $, ask, button, make, matches, Refused, say, told, withName, wording } from "./common.js";
import { askOf, editor, here, rewrite, settled } from "./editor.js";

const form = $("#form");
const BLANK = "?";
let key;
let pending = 0;
let isShown = false;
// What the call gave when its form was opened is shown first. Nothing moves after that.
let opening;
// The path of a row that was just added, until its first box has the focus.
let newRow;

const option = ([value, words], chosen) => make("option", { value, selected: value === chosen && "" }, words || value);
const select = (attributes, options, chosen) =>
  make(
    "select",
    attributes,
    options.map((each) => option(each, chosen)),
  );

const control = (own, label) => {
  const { kind, value, options = [], units = [] } = own;
  const id = own.path.join("/");
  const named = { id, "aria-label": label, class: own.blank && "blank" };
  const box = (...children) =>
    make("div", { class: "control", "data-path": JSON.stringify(own.path), "data-kind": kind }, ...children);
  if (kind === "truth") return box(make("input", { ...named, type: "checkbox", checked: value === "true" && "" }));
  if (kind === "choice")
    return box(
      select(named, [["", own.default ? `Default: ${own.default.replaceAll('"', "")}` : "–"], ...options], value),
    );
  const hint = own.default?.replace(` ${own.unit}`, "") || (kind === "load" ? "A formula, like floor*2 ft" : "");
  const input = make("input", {
    ...named,
    value,
    placeholder: hint,
    autocomplete: "off",
    spellcheck: "false",
    list: kind !== "load" && options.length && `${id} options`,
  });
  const worth = own.worth && make("small", { class: "worth" }, `= ${own.worth}`);
  if (kind !== "load") {
    const unit =
      units.length > 0 &&
      select(
        { class: "unit", "aria-label": `Unit of ${label}`, hidden: own.formula && "" },
        units.map((each) => [each]),
        own.unit,
      );
    return box(
      input,
      unit,
      make(
        "datalist",
        { id: `${id} options` },
        options.map((each) => option(each)),
      ),
      worth,
    );
  }
  const sources = (words, sign) =>
    make(
      "optgroup",
      { label: words },
      options.map(([name, size]) => option([sign + name, `${sign}${name}: ${size}`])),
    );
  const from =
    options.length > 0 &&
    make(
      "select",
      { class: "from", "aria-label": `Take ${label} from` },
      option(["", "Take from…"], ""),
      sources("As the whole load", ""),
      value && sources("Added to this load", "+ "),
    );
  const each = own.shares.map((share) => figure(share, label));
  const shares =
    each.length > 0 &&
    make(
      "details",
      { open: Boolean(value || own.blank) && "" },
      make("summary", {}, "By type"),
      make("div", { class: "shares" }, each),
    );
  return make("div", { class: "load" }, box(input, from), shares, worth);
};

const figure = (own, within) =>
  make(
    "div",
    { class: "figure", title: own.about },
    make("code", {}, own.label),
    control(own, `${within} ${own.label ?? ""}`.trim()),
  );

const editing = (words, path, value, label) =>
  button(words, null, { "data-path": JSON.stringify(path), value, "aria-label": label });

const rows = (own) => [
  ...own.rows.map((row, index) => {
    const label = `${own.label} ${index + 1}`;
    const figures = row.figures.map((each) => figure(each, label));
    return make(
      "div",
      { class: "row" },
      make("b", {}, row.word),
      make("div", {}, figures),
      editing("✕", row.path, "", `Remove ${label}`),
    );
  }),
  !own.rows.length && own.default && make("small", {}, `Default: ${own.default}`),
  make(
    "div",
    { class: "adds" },
    own.adds.map(([value, words]) => editing(`+ ${words}`, [...own.path, own.rows.length], value)),
  ),
];

const isWide = ({ kind }) => kind === "rows" || kind === "load";

const field = (own) => {
  const isRows = own.kind === "rows";
  const label = make(
    "label",
    { for: own.path.join("/"), title: own.clause },
    own.label,
    own.name !== own.label && own.name && make("code", {}, own.name),
  );
  return make(
    "div",
    { class: `field ${isWide(own) ? "wide" : ""} ${own.needed ? "needed" : ""}` },
    label,
    isRows ? rows(own) : control(own, own.label),
  );
};

const ratio = ({ title, ok, ratio }) => {
  const bar = make("i", { style: `--used: ${Math.max(0, Number.parseFloat(ratio) || 0) * 100}%` });
  return make(
    "div",
    { class: `ratio ${ok ? "" : "fail"}`, title },
    make("span", {}, title),
    bar,
    make("b", {}, /\d/.test(ratio) ? ratio : ok ? "OK" : "FAIL"),
  );
};

const calls = () =>
  select(
    { id: "call", "aria-label": "Call" },
    [...new Set([...book.calls.map(([name]) => name), key])].map((name) => [name]),
    key,
  );

const drawn = (data) => {
  opening ??= data.fields.filter((each) => each.given).map((each) => each.name);
  const isMain = (each) => each.main || opening.includes(each.name);
  const more = data.fields.filter((each) => !isMain(each));
  const given = more.filter((each) => each.given).map((each) => each.name);
  const results = data.results.map(([name, title]) => [name, `${name} – ${title}`]);
  const result = select({ id: "result" }, [["", "Choose a result…"], ...results], "");
  return make(
    "form",
    {},
    make(
      "div",
      { class: "top" },
      make("h2", {}, calls(), data.title, make("small", {}, data.source)),
      make("div", { class: "ratios" }, data.ratios.map(ratio)),
      make("small", { class: "trial" }, "These figures are as tried in the book. The boxes hold the sheet's values."),
    ),
    field({ path: ["#"], label: "Description", kind: "words", value: data.description }),
    data.fields
      .filter(isMain)
      .sort((one, other) => isWide(one) - isWide(other))
      .map(field),
    more.length > 0 &&
      make(
        "details",
        { open: more.some((each) => each.needed) && "" },
        make(
          "summary",
          {},
          `${more.length} more input${more.length > 1 ? "s" : ""}${given.length ? `, with ${given.join(", ")} given` : ""}`,
        ),
        more.map(field),
      ),
    results.length > 0 &&
      make(
        "div",
        { class: "field wide" },
        make("label", { for: "result" }, "Add a line that works out"),
        make("div", { class: "control", "data-path": '["="]', "data-kind": "result" }, result),
      ),
  );
};

// Elements stay where they can, so that the focus and half-typed text do.
const morph = (old, fresh) => {
  const children = [...fresh.childNodes];
  while (old.childNodes.length > children.length) old.lastChild.remove();
  for (const [index, child] of children.entries()) {
    const mine = old.childNodes[index];
    if (!mine) old.append(child);
    else if (mine.nodeName !== child.nodeName || mine.id !== child.id) mine.replaceWith(child);
    else if (!child.attributes) mine.data = child.data;
    else {
      const { value, checked } = child;
      const control = mine.closest(".control");
      const isBusy = control?.querySelector("input:focus")?.wasTyped || control?.querySelector("[aria-invalid]");
      const typed = mine.value;
      for (const name of new Set([...mine.getAttributeNames(), ...child.getAttributeNames()])) {
        if (child.hasAttribute(name)) mine.setAttribute(name, child.getAttribute(name));
        else if (!["open", "aria-invalid"].includes(name)) mine.removeAttribute(name);
      }
      morph(mine, child);
      if (!mine.matches("input, select")) continue;
      // A unit that is chosen before its figure is typed has no place in the text yet.
      const stays = isBusy || (mine.matches(".unit") && mine.isChosen && !control.firstChild.value);
      if (mine.value !== (stays ? typed : value)) mine.value = stays ? typed : value;
      mine.checked = checked;
    }
  }
};

export const refresh = async () => {
  if (form.hidden || pending) return;
  const [text, asked] = [editor.getValue(), key];
  const data = await askOf("form", { key }).catch((error) => wording(error));
  if (pending || text !== editor.getValue() || asked !== key) return;
  const first = document.activeElement.matches(".adds button") && `${newRow}/0`;
  if (typeof data === "string")
    form.replaceChildren(
      key ? make("p", {}, calls(), " ", data) : make("p", {}, "This sheet has no member or provision yet. Add one."),
    );
  else morph(form, drawn(data));
  if (newRow && first) document.getElementById(first)?.focus();
  newRow = undefined;
};

const edit = async (input, values) => {
  const own = key;
  let failure;
  const edited = (text, value) => ask("edit", { text, key: own, ...values, value });
  // Or else the sheet would keep the 12 of 12,5 and have a verdict on that.
  const orBlank = (text) =>
    edited(text, values.value).catch((error) => {
      failure = error;
      return error instanceof Refused && input.matches("input") ? edited(text, BLANK) : text;
    });
  pending++;
  await rewrite(orBlank).catch((error) => (failure = error));
  pending--;
  input.ariaInvalid = failure ? "true" : null;
  if (!form.querySelector("[aria-invalid]")) say("value");
  else if (failure && !(failure instanceof Refused && document.activeElement === input))
    say("value", `${input.ariaLabel} is not in the sheet. ${wording(failure)}`, { bad: true });
};

// After Undo or a change on disk, every box shows the text again.
editor.on("change", () => {
  if (pending) return;
  for (const input of form.querySelectorAll("input")) Object.assign(input, { wasTyped: false, ariaInvalid: null });
  say("value");
});

const take = async (input, from) => {
  const chosen = from.value;
  from.value = "";
  // What was last typed by type must be in the box, before that is added to.
  if (chosen[0] === "+") await settled().then(refresh);
  input.value = chosen[0] === "+" ? `${input.value} ${chosen}` : chosen;
  const at = input.value.indexOf(BLANK);
  if (at < 0) return;
  input.wasTyped = true;
  input.focus();
  input.setSelectionRange(at, at + 1);
};

const changed = async ({ type, target }) => {
  if (target.id === "call") return type === "change" && showForm(target.value);
  const box = target.closest(".control");
  const isTyped = target.matches("input:not([type=checkbox])");
  if (type === (isTyped ? "change" : "input")) return;
  target.wasTyped = isTyped;
  const [input, path, kind] = [box.firstChild, JSON.parse(box.dataset.path), box.dataset.kind];
  target.isChosen = true;
  if (target.matches(".from") && target.value) await take(input, target);
  box.closest(".field").classList.remove("needed");
  let value = input.type === "checkbox" ? String(input.checked) : input.value.trim();
  if (!value && (target.matches(".unit, .from") || kind === "result")) return;
  // An argument that is being typed again keeps its place, and a figure of a load always does.
  if (!value && kind !== "words" && (type === "input" || typeof path.at(-1) === "number")) value = BLANK;
  return edit(input, { path, value, kind, unit: box.querySelector(".unit")?.value ?? "" });
};
form.addEventListener("input", changed);
form.addEventListener("change", changed);
form.addEventListener("focusout", async (event) => {
  if (!event.target.matches("input:not([type=checkbox])") || !document.hasFocus()) return;
  if (event.target.wasTyped) await changed(event);
  event.target.wasTyped = false;
  refresh();
});
// A column of a spreadsheet becomes a list.
form.addEventListener("paste", (event) => {
  if (event.target.closest(".control")?.dataset.kind !== "list") return;
  event.preventDefault();
  document.execCommand(
    "insertText",
    false,
    event.clipboardData
      .getData("text")
      .trim()
      .replace(/\s*[\t\n]\s*/g, "; "),
  );
});
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("click", ({ target }) => {
  if (!target.matches("button[data-path]")) return;
  // Until they are drawn again, the rows below a removed one have the wrong numbers.
  if (!target.value) target.closest(".field").inert = true;
  const [path, { value }] = [JSON.parse(target.dataset.path), target];
  if (value) newRow = path.join("/");
  edit(target, { path, value }).then(refresh);
});

export const callAt = (at) => book.calls.find(([, start, end]) => start <= at && at <= end)?.[0];

// From a form, an error in a call leads to a box that it lacks, if there is one.
export const focusNeeded = async (at) => {
  if (form.hidden || !callAt(at)) return false;
  if (callAt(at) !== key) await showForm(callAt(at));
  const box = form.querySelector(".blank, .needed :is(input, select, button)");
  if (box) box.focus();
  return Boolean(box);
};

export const showText = (text = true) => {
  [form.hidden, $("#editor").hidden] = [text, !text];
  $("#show-text").ariaPressed = text;
  $("#show-form").ariaPressed = !text;
  editor.resize(true);
  if (text) editor.focus();
};

export const showForm = async (wanted, takesFocus = true) => {
  if (wanted !== key || form.hidden) {
    form.replaceChildren();
    opening = undefined;
  }
  [key, isShown] = [wanted ?? "", !takesFocus];
  showText(false);
  await refresh();
  if (takesFocus) form.querySelector("input")?.focus();
  showCall();
};

// A new call has no page until its inputs are all there.
export const showCall = () => {
  if (!form.hidden && !isShown) isShown = book.showCall(key);
};

const add = told(async ({ callee, title, mark }) => {
  $("#picker").close();
  let added;
  const withCall = async (name) => {
    const after = !form.hidden && book.calls.find(([each]) => each === key);
    added = await askOf("add", { at: after ? after[1] : here(), callee, mark: name });
    return added.text;
  };
  const words = "Its mark, by which the sheet and the book know it";
  await withName(title, words, "Add", mark, (name) => rewrite(() => withCall(name)));
  if (!added) return;
  say("added", added.said);
  await showForm(added.key);
});

export const pick = told(async () => {
  const [input, list] = $("#picker").children;
  input.value = "";
  input.oninput = null;
  list.replaceChildren(make("small", {}, "Reading the library…"));
  $("#picker").showModal();
  const all = await askOf("catalogue");
  input.oninput = () => {
    const found = all.filter(({ callee, title, source }) => matches(input.value, `${callee} ${title} ${source}`));
    const isNamed = ({ callee }) => callee.endsWith(`.${input.value.trim().toLowerCase()}`);
    found.sort((one, other) => isNamed(other) - isNamed(one));
    const row = (each) =>
      button([make("b", {}, each.title), make("small", {}, each.source), make("code", {}, each.callee)], () =>
        add(each),
      );
    list.replaceChildren(...(found.length ? found.map(row) : [make("small", {}, "Nothing has all those words.")]));
  };
  input.oninput();
});

$("#picker").addEventListener("keydown", (event) => {
  const stops = [...$("#picker").querySelectorAll("input, button")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) stops[stops.indexOf(event.target) + step]?.focus();
  else if (event.key === "Enter" && event.target === stops[0]) stops[1]?.click();
  else return;
  event.preventDefault();
});
