// What every part of the workbench uses. Users' text only ever becomes text nodes.
export const $ = (selector) => document.querySelector(selector);

export const make = (tag, attributes = {}, ...children) => {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element[name] = value;
    else if (value || value === "") element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(Boolean));
  return element;
};

export const button = (words, onclick, attributes) => make("button", { type: "button", onclick, ...attributes }, words);

export class Refused extends Error {}

export const ask = async (route, values = {}) => {
  const reply = await fetch(route, { method: "POST", body: JSON.stringify(values) });
  const { answer, refused } = await reply.json();
  if (refused) throw new Refused(refused);
  return answer;
};

// One notice for each topic. With no words, it is taken down.
export const say = (topic, words, { bad, parts = [], stays } = {}) => {
  $(`#notices [data-topic="${topic}"]`)?.remove();
  const close = !stays && button("Dismiss", () => say(topic));
  if (words)
    $("#notices").append(
      make("p", { "data-topic": topic, class: bad && "bad" }, make("span", {}, words), parts, close),
    );
};

export const wording = (error) =>
  error instanceof Refused ? error.message : "calcbook does not answer. Run calcbook open again.";

// For what the user asked for: a failure is told of.
export const told =
  (action) =>
  async (...values) => {
    say("failure");
    try {
      return await action(...values);
    } catch (error) {
      say("failure", wording(error), { bad: true });
    }
  };

export const withProgress = async (words, work) => {
  const start = Date.now();
  const seconds = make("small", {}, "0 s");
  const timer = setInterval(() => (seconds.textContent = `${Math.round((Date.now() - start) / 1000)} s`), 500);
  say("progress", words, { parts: [make("progress"), seconds], stays: true });
  try {
    return await work();
  } finally {
    clearInterval(timer);
    say("progress");
  }
};

// Gives the answer that was pressed, which is empty after Escape, and what was typed.
export const question = (title, words, answers, typed) =>
  new Promise((resolve) => {
    const dialog = $("#question");
    const input = typed !== undefined && make("input", { value: typed, required: "", "aria-label": words });
    const buttons = answers.map((value, index) => make("button", { value, class: !index && "first" }, value));
    const cancel = button("Cancel", () => dialog.close(), { autofocus: !input && "" });
    dialog.firstChild.replaceChildren(
      make("h1", {}, title),
      make("p", {}, words),
      input || "",
      make("div", {}, buttons, cancel),
    );
    dialog.returnValue = "";
    dialog.onclose = () => resolve([dialog.returnValue, input?.value?.trim()]);
    dialog.showModal();
    if (input) input.select();
  });

// Asks for a name until `use` takes one. Gives what `use` gives, or nothing after Cancel.
export const withName = async (title, words, answer, suggested, use) => {
  const [pressed, name] = await question(title, words, [answer], suggested);
  try {
    return pressed && (await use(name));
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return withName(title, error.message, answer, name, use);
  }
};

export const download = (name, data) => {
  const href = URL.createObjectURL(new Blob([data]));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};

export const matches = (query, text) =>
  query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.toLowerCase().includes(word));

export const sheet = new URLSearchParams(location.search).get("sheet");
export const tab = crypto.randomUUID();
