// Joins the parts of the workbench: its buttons and its keys.
import book from "./book.js";
import { $, ask, download, Refused, say, sheet, told, withProgress, wording } from "./common.js";
import { editor, goTo, here } from "./editor.js";
import { open, save } from "./file.js";
import { callAt, focusNeeded, pick, refresh, showCall, showForm, showText } from "./form.js";
import { showStart, takeDrops } from "./start.js";

const issue = told(async ({ target }) => {
  if (book.isTrying()) throw new Refused("Keep or reset the values that you are trying, and then issue the book.");
  if (!(await save())) return;
  const buttons = document.querySelectorAll("[data-issue]");
  for (const each of buttons) each.disabled = true;
  try {
    const making = () => ask("issue", { name: sheet, suffix: target.dataset.issue });
    const { file, data, said } = await withProgress(`Making the ${target.textContent} book`, making);
    download(
      file,
      Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0)),
    );
    say("issued", [`${file} is in your downloads.`, ...said].join(" "), { bad: said.length > 0 });
  } catch (error) {
    say("issued", `No book was made. ${wording(error)}`, { bad: true });
  } finally {
    for (const each of buttons) each.disabled = false;
  }
});

const formAtCursor = () => showForm(callAt(here()) ?? book.calls[0]?.[0]);

const KEYS = {
  s: save,
  i: pick,
  e: () => ($("#form").hidden ? formAtCursor() : showText()),
  ".": () => $("#marks .first")?.click(),
};
const onKey = (event) => {
  const action = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey && KEYS[event.key];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  if (!$("dialog[open]")) action();
};

const showSheet = told(async () => {
  $("#name").textContent = sheet;
  const page = await book.load();
  page.live.say("Working out the book…");
  takeDrops(page);
  await open(book.edited);
  $("#bench").hidden = false;
  showText();
  say("imported", sessionStorage.said);
  sessionStorage.removeItem("said");

  book.onSolved = refresh;
  book.onShown = showCall;
  book.onLine = () => !$("#form").hidden && callAt(here()) && showForm(callAt(here()), false);
  book.onVisit = async (at) => {
    if (await focusNeeded(at)) return;
    showText();
    goTo(at);
  };
  editor.on("change", book.edited);
  // What was said of a book is not true of the new text.
  editor.on("change", () => say("issued"));
  for (const each of [window, page]) each.addEventListener("keydown", onKey, true);
  $("#save").onclick = save;
  $("#add").onclick = pick;
  $("#show-text").onclick = () => showText();
  $("#show-form").onclick = formAtCursor;
  $("#warnings").onclick = () => $("#marks button")?.click();
  for (const each of document.querySelectorAll("[data-issue]")) each.onclick = issue;
  for (const each of document.querySelectorAll("[data-command]")) {
    each.onclick = () => {
      if (each.dataset.command === "find") showText();
      editor.execCommand(each.dataset.command);
    };
  }
  book.update();
});

if (sheet) showSheet();
else showStart();
