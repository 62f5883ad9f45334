// The text editor. All that it knows of the language, beyond colours, it asks of Python.
import { $, ask, button, make, sheet, tab, told } from "./common.js";

const { Range } = ace.require("ace/range");
const NAME = "[A-Za-z_\\u0370-\\u03ff][\\w'\\u0370-\\u03ff]*";
const CLOSE = { token: "fence", regex: /^\s*(?:```|~~~).*/, next: "start" };
const COLOURS = {
  start: [
    { token: "fence", regex: /^\s*(?:```|~~~)\s*calc\b.*/, next: "calc" },
    { ...CLOSE, next: "other" },
    { token: "fence", regex: /^---$/ },
    { token: "heading", regex: /^#+ .*/ },
    { token: "callee", regex: /^\s*[a-z]\w*:(?= |$)|\{\{.*?\}\}/ },
  ],
  other: [CLOSE, { token: "fence", regex: /[|][-|: ]*/ }, { token: "figure", regex: /\b\d[\d.,]*/ }],
  calc: [
    CLOSE,
    { token: "comment", regex: /#.*/ },
    { token: "string", regex: /"[^"]*"/ },
    { token: "keyword", regex: /\b(?:check|expect|solve|for|from|within|and|or|not|true|false)\b/ },
    { token: "defined", regex: `^${NAME}(?=\\s*=(?!=))` },
    { token: "argument", regex: `${NAME}(?=\\s*=(?!=))` },
    { token: "callee", regex: `${NAME}(?:\\.${NAME})?(?=\\()` },
    { token: "text", regex: NAME },
    {
      token: ["figure", "unit"],
      regex: /(\d[\d.]*['"]?)((?: (?!(?:to|step|for|and|or|within)\b)[A-Za-z]+(?:[*/][A-Za-z]+|\^\d)*)?)/,
    },
    { token: "unit", regex: /->[^#]*/ },
  ],
};
const mode = new (ace.require("ace/mode/text").Mode)();
const rules = new (ace.require("ace/mode/text_highlight_rules").TextHighlightRules)();
Object.assign(mode, { $highlightRules: Object.assign(rules, { $rules: COLOURS }), lineCommentStart: "#" });

export const editor = ace.edit("editor", {
  mode,
  wrap: true,
  newLineMode: "unix",
  useWorker: false,
  showPrintMargin: false,
  showFoldWidgets: false,
  displayIndentGuides: false,
  behavioursEnabled: false,
  dragEnabled: false,
  scrollPastEnd: 0.5,
  enableKeyboardAccessibility: true,
  enableBasicAutocompletion: true,
  enableLiveAutocompletion: true,
  liveAutocompletionDelay: 120,
  textInputAriaLabel: "The sheet's text",
});
// These load files that are not served, or take the browser's own keys.
editor.commands.removeCommands([
  "showSettingsMenu",
  "openCommandPalette",
  "goToNextError",
  "goToPreviousError",
  "gotoline",
]);
const { session } = editor;
session.setOption("wrapMethod", "text");

// Python counts characters, and a script counts their halves.
export const offsetOf = (position) => [...editor.getValue().slice(0, session.doc.positionToIndex(position))].length;
export const positionOf = (offset) =>
  session.doc.indexToPosition([...editor.getValue()].slice(0, offset).join("").length);
const rangeOf = (span) => Range.fromPoints(...span.map(positionOf));
export const here = () => offsetOf(editor.getCursorPosition());
export const askOf = (route, more) => ask(route, { name: sheet, tab, text: editor.getValue(), ...more });

// Only what differs is replaced, so the cursor stays, and it can be undone.
export const setText = (text) => {
  const old = editor.getValue();
  let [start, tail] = [0, 0];
  while (start < old.length && old[start] === text[start]) start++;
  while (tail < Math.min(old.length, text.length) - start && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const ends = [start, old.length - tail].map((index) => session.doc.indexToPosition(index));
  session.mergeUndoDeltas = false;
  session.replace(Range.fromPoints(...ends), text.slice(start, text.length - tail));
};

// Each edit is made on the text that the one before left, and again if the text changed meanwhile.
let edits = Promise.resolve();
export const rewrite = (work) => {
  const attempt = async () => {
    const text = editor.getValue();
    const edited = await work(text);
    return text === editor.getValue() ? setText(edited) : attempt();
  };
  const done = edits.then(attempt);
  edits = done.catch(() => {});
  return done;
};
export const settled = () => edits;

editor.completers = [
  {
    identifierRegexps: [/[\w'."\u0370-\u03ff]/],
    triggerCharacters: ["(", ".", '"'],
    async getCompletions(_editor, _session, position, _prefix, give) {
      const offers = await askOf("complete", { at: offsetOf(position) }).catch(() => []);
      const ranked = offers.map((offer, index) => ({
        ...offer,
        score: -index,
        command: /[(.]$|= $/.test(offer.value) && "startAutocomplete",
      }));
      give(null, ranked);
    },
  },
];
// Enter ends the line, unless an offer has been chosen with the arrows. Tab takes the first.
Object.assign(ace.require("ace/autocomplete").Autocomplete.for(editor), { exactMatch: true });
editor.completer.keyboardHandler.bindKey("Return", ({ completer }) => {
  if (completer.popup?.getRow() > 0 || completer.chosen) return completer.insertMatch();
  completer.detach();
  return false;
});
editor.commands.on("exec", ({ command }) => {
  editor.completer.chosen =
    ["Up", "Down"].includes(command.name) || (editor.completer.chosen && command.name === "Return");
});

let marks = [];
let markers = [];
const sentence = ({ text, mend }) => `${text} ${mend}`.trim();

export const goTo = (offset) => {
  const { row, column } = positionOf(offset);
  editor.gotoLine(row + 1, column);
};

// `text` is the one that they were found in. A mend is not made on any other.
export const showMarks = (found, text, onVisit) => {
  marks = found.map((mark) => ({ ...mark, range: mark.span && rangeOf(mark.span) }));
  for (const marker of markers) session.removeMarker(marker);
  const placed = marks.filter((mark) => mark.range);
  markers = placed.map((mark) => session.addMarker(mark.range, `marked-${mark.level}`, "text"));
  session.setAnnotations(placed.map((mark) => ({ row: mark.range.start.row, type: mark.level, text: sentence(mark) })));
  const item = (mark) => {
    const mend = () => {
      if (text === editor.getValue()) session.replace(mark.range, mark.fix);
      editor.focus();
    };
    const words = button([make("b", {}, mark.where), sentence(mark)], () => mark.span && onVisit(mark.span[0]));
    return make(
      "li",
      { class: mark.level },
      words,
      mark.fix && button(`Use ${mark.fix}`, mend, { class: "first", title: "Ctrl+." }),
    );
  };
  $("#marks").replaceChildren(...marks.map(item));
};

const tooltip = new (ace.require("ace/tooltip").HoverTooltip)();
tooltip.setDataProvider(async (event) => {
  const position = event.getDocumentPosition();
  const mark = marks.find(({ range }) => range?.contains(position.row, position.column));
  const meaning = await askOf("hover", { at: offsetOf(position) }).catch(() => null);
  const words = [meaning?.text, mark && sentence(mark)].filter(Boolean).join("\n");
  if (words)
    tooltip.showForRange(
      editor,
      meaning ? rangeOf(meaning.span) : mark.range,
      make("div", { class: "hovered" }, words),
      event,
    );
});
tooltip.addToEditor(editor);

// A spreadsheet's cells come with a tab between each two. A line of a sheet may have one before its comment.
editor.on("paste", (event) => {
  const copied = event.text;
  if (!/^[^=\n]*\S\t/.test(copied) || !copied.includes("\n") || copied.includes("\t# ")) return;
  event.text = "";
  told(() => rewrite((text) => ask("paste", { text, at: here(), copied })))();
});
