// The file: opening it, saving it, and losing neither its text nor the editor's.
import { $, ask, button, download, question, Refused, say, sheet, tab, told } from "./common.js";
import { editor, setText, settled } from "./editor.js";

// What the editor's text was made from. A draft's may be a version whose text is gone.
let base = { text: "", version: "" };
let stamp;
let stored;
let lost = false;
let onFiles;
const isUnsaved = () => editor.getValue() !== base.text;
const draft = () => (isUnsaved() ? { text: editor.getValue(), version: base.version } : null);

// One thing at a time, so that a save is never taken for a change made outside.
let queue = Promise.resolve();
const inTurn = (work) => {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
};

const showState = () => {
  $("#saved").textContent = isUnsaved() ? "Unsaved changes" : base.version ? "Saved" : "No such file yet";
};

const takeFile = (file) => {
  base = file;
  setText(file.text);
  showState();
  say("conflict");
  say("draft");
};

const setAside = () => ask("set-aside", { name: sheet, text: editor.getValue() });

const write = async (overrule) => {
  const text = editor.getValue();
  const { conflict, version, said } = await ask("save", { name: sheet, text, version: base.version, overrule });
  if (conflict) return false;
  base = { text, version };
  showState();
  say("conflict");
  say("draft");
  if (said) say("saved", said);
  await hold();
  return true;
};

// Whether the file now has the editor's text.
export const save = told(async () => {
  await settled();
  if (await inTurn(() => write(false))) return true;
  const words =
    "Another program or tab saved it while you were editing. The text that you do not choose is kept in a file beside it.";
  const [choice] = await question(`${sheet} has changed`, words, ["Save mine", "Take the file's"]);
  if (choice === "Save mine") return inTurn(() => write(true));
  if (choice) {
    await inTurn(async () => {
      say("saved", `Your text is kept as ${await setAside()}.`);
      takeFile(await ask("read", { name: sheet }));
    });
  }
  return false;
});

// The server holds the draft. While it cannot, the browser does.
const hold = async () => {
  try {
    const now = await ask("sync", { name: sheet, tab, draft: draft() });
    localStorage.removeItem(stored + tab);
    if (lost) say("lost");
    if (lost) onFiles();
    lost = false;
    return now;
  } catch (error) {
    if (isUnsaved()) localStorage.setItem(stored + tab, JSON.stringify(draft()));
    else localStorage.removeItem(stored + tab);
    const why =
      error instanceof Refused
        ? "No draft can be written in this folder."
        : "calcbook has stopped. Run calcbook open again.";
    const copy = button("Download the text", () => download(sheet, editor.getValue()));
    if (!lost) say("lost", `${why} This browser keeps what you type.`, { bad: true, parts: [copy], stays: true });
    lost = true;
  }
};

const follow = async () => {
  const now = await hold();
  if (now?.others) onFiles();
  if (!now || now.stamp === stamp) return;
  const file = await ask("read", { name: sheet });
  stamp = now.stamp;
  if (!file.version && base.version) {
    base = { text: null, version: "" };
    say("conflict", `${sheet} is gone from the folder. Save writes it again.`, { bad: true, stays: true });
    showState();
  } else if (file.version !== base.version) {
    if (!isUnsaved() || file.text === editor.getValue()) takeFile(file);
    else
      say("conflict", `${sheet} was changed by another program or tab.`, {
        bad: true,
        parts: [button("Choose a text", save)],
        stays: true,
      });
  }
};

// `whenFilesChange` is for the other files that the sheet reads, like its parts and tables.
export const open = async (whenFilesChange) => {
  onFiles = whenFilesChange;
  const { path, ...file } = await ask("read", { name: sheet });
  stored = `calcbook ${path} `;
  const left = Object.keys(localStorage).filter((key) => key.startsWith(stored));
  const local = left.find((key) => JSON.parse(localStorage[key]).text !== file.text);
  const found = local ? JSON.parse(localStorage[local]) : await ask("draft", { name: sheet, tab });
  base = file;
  editor.session.setValue(file.text);
  if (found) {
    if (found.version !== file.version) base = { text: null, version: found.version };
    setText(found.text);
    const discard = told(() => inTurn(async () => takeFile(await ask("read", { name: sheet }))));
    say("draft", "Text that was not saved, here or in another tab, has come back.", {
      parts: [button("Save it", save), button("Discard it", discard)],
    });
  }
  showState();

  let isDue = false;
  const sync = () => {
    if (isDue) return;
    isDue = true;
    const turn = () => {
      isDue = false;
      return follow();
    };
    inTurn(turn).catch(() => {});
  };
  editor.on("input", () => {
    showState();
    sync();
  });
  setInterval(sync, 1000);
  addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
  await inTurn(follow);
  if (local) localStorage.removeItem(local);
};
