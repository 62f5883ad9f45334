// The verdict and the book, worked again as the text changes. Each follows the other's place.
import { $, make, sheet, told, wording } from "./common.js";
import { askOf, editor, goTo, rewrite, showMarks } from "./editor.js";

const frame = $("#book");
const own = { calls: [], onSolved: null, onShown: null, onLine: null, onVisit: null };
// Work that takes longer is no longer waited for, once there is newer text.
const PATIENCE = 3000;
const FILE = sheet?.split("/").at(-1);
let page;
let parts;
let printing = "";
let places = [];
let verdict;
let asked = 0;
let shown = 0;
let running = 0;
let follows = false;
const tried = () => Object.fromEntries(page.live.tried);

const showVerdict = (isStale) => {
  const { tone, text, detail, warnings, governs, mark, ratio } = verdict ?? { tone: "none", text: "Working…" };
  const isTrial = !isStale && page.live.tried.size > 0;
  const outcome = isTrial ? `As tried: ${text}` : text;
  const isCounting = verdict && warnings === undefined;
  const count = isCounting ? "Warnings…" : detail && `${warnings || "No"} warning${warnings === 1 ? "" : "s"}`;
  const classes = [tone, isStale && "stale", warnings && "warned", isCounting && "counting", isTrial && "trial"];
  $("#verdict").className = `sheet ${classes.filter(Boolean).join(" ")}`;
  $("#verdict").title = isStale ? "Stale: this is the verdict on an earlier text" : (detail ?? "");
  $("#outcome").textContent = outcome;
  $("#governs").replaceChildren(...(governs ? [make("span", {}, governs), make("b", {}, ratio)] : []));
  $("#warnings").textContent = count ?? "";
  const worst = [mark || governs, ratio].filter(Boolean).join(" ");
  document.title = [isStale && verdict ? `(stale) ${outcome}` : outcome, worst, count, sheet]
    .filter(Boolean)
    .join(" · ");
};

const work = async (turn) => {
  const values = { text: editor.getValue(), tried: tried() };
  let solved = await askOf("solve", values);
  if (turn !== asked) return;
  ({ verdict, calls: own.calls } = solved);
  showVerdict(false);
  if (verdict.warnings === undefined) {
    solved = await askOf("warnings", values);
    if (turn !== asked) return;
    verdict = solved.verdict;
    showVerdict(false);
  }
  showMarks(solved.marks, values.text, own.onVisit);
  await own.onSolved();
  if (turn !== asked) return;
  const book = verdict.tone === "error" ? { marks: [] } : await askOf("book", { ...values, has: printing });
  if (turn < shown) return;
  shown = turn;
  if (book.parts) [parts, printing] = [page.live.whole(book.parts, parts), book.printing];
  page.live.show(book.parts && parts, [], !book.parts);
  if (!parts) page.live.say("The book appears once the errors are mended.");
  if (book.parts) findPlaces();
  if (turn !== asked) return;
  if (book.marks.length) {
    // A picture or an appendix is read only for the book.
    verdict = book.parts
      ? { ...verdict, warnings: verdict.warnings + book.marks.length }
      : { tone: "error", text: "The book has an error" };
    showVerdict(false);
    showMarks([...book.marks, ...solved.marks], values.text, own.onVisit);
  }
  if (follows) showCursor();
  own.onShown();
  document.body.dataset.shown = turn;
  frame.classList.remove("behind");
};

const run = async () => {
  const turn = asked;
  running = turn;
  const next = () => {
    if (running !== turn) return;
    running = 0;
    if (turn !== asked) run();
  };
  const timer = setTimeout(next, PATIENCE);
  try {
    await work(turn);
  } catch (error) {
    if (turn === asked) showMarks([{ level: "error", where: "", text: wording(error), mend: "" }]);
  }
  clearTimeout(timer);
  next();
};

own.update = () => {
  asked++;
  showVerdict(true);
  frame.classList.add("behind");
  // One key may make several changes.
  if (!running) queueMicrotask(run);
  running ||= asked;
};

const findPlaces = () => {
  const steps = [...page.live.known].filter(([, step]) => step.file === FILE && step.anchor);
  places = steps.map(([key, { line, anchor }]) => ({ key, line, element: page.document.getElementById(anchor) }));
  places = places.filter(({ element }) => element).sort((one, other) => one.line - other.line);
};

const topOf = (element) => element.getBoundingClientRect().top;
const placeOf = (row) => {
  const line = places.findLast((place) => place.line <= row + 1)?.line;
  return places.find((place) => place.line === line);
};

// A call is shown from its heading, so that its sketch is in view.
own.showCall = (key) => {
  const heading = [...page.document.querySelectorAll(".subhead b")].find((each) =>
    each.textContent.startsWith(`${key}: `),
  );
  const element = heading ?? places.find((place) => place.key.startsWith(`${key}.`))?.element;
  if (element) page.scrollBy(0, topOf(element) - 44);
  return Boolean(element);
};

const showCursor = () => {
  if ($("#editor").hidden) return;
  const element = placeOf(editor.getCursorPosition().row)?.element;
  if (element && !(topOf(element) > 30 && topOf(element) < page.innerHeight * 0.75))
    page.scrollBy(0, topOf(element) - page.innerHeight / 4);
};

const visit = (line) => {
  editor.gotoLine(line, 0);
  own.onLine();
};

// What lies within a member or a part is found at its call.
const visitCall = (key) => {
  const call = own.calls.find(([name]) => key.startsWith(`${name}.`) || key.startsWith(`${name}[`));
  if (!call) return;
  goTo(call[1]);
  own.onLine();
};

// The side that the user last touched leads.
const link = () => {
  let leader;
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    $("#writing").addEventListener(
      type,
      () => ([leader, follows] = [type === "wheel" ? "wheel" : "cursor", type !== "wheel"]),
      true,
    );
    page.addEventListener(type, () => ([leader, follows] = ["book", false]), true);
  }
  editor.selection.on("changeCursor", () => leader === "cursor" && showCursor());
  editor.session.on("changeScrollTop", () => {
    const element = leader === "wheel" && placeOf(editor.getFirstVisibleRow() + 3)?.element;
    if (leader === "wheel") page.scrollBy(0, element ? topOf(element) - 60 : -page.scrollY);
  });
  page.addEventListener("scroll", () => {
    if (leader !== "book") return;
    const above = places
      .map((place) => [topOf(place.element), place.line])
      .filter(([top]) => top < page.innerHeight / 4);
    const [, line] = above.reduce((best, each) => (each[0] > best[0] ? each : best), [-Infinity, 1]);
    editor.scrollToLine(Math.max(0, line - 4));
  });
  page.addEventListener("click", ({ target }) => {
    const line = target.closest(".step, tr, .subhead + .table");
    const place = !target.closest(".symbol, a, input") && line && places.find(({ element }) => line.contains(element));
    if (place) visit(place.line);
  });
  page.addEventListener("calcbook-asked", ({ detail }) => {
    if (detail.file === FILE) visit(detail.line);
    else visitCall(detail.key);
  });
  $("#governs").onclick = () => {
    const line = page.document.getElementById(page.live.known.get(verdict.key)?.anchor);
    [leader, follows] = [null, false];
    visitCall(verdict.key);
    line?.scrollIntoView();
    if (line) page.location.hash = line.id;
  };
};

own.load = async () => {
  await new Promise((onload) => Object.assign(frame, { onload, src: "page" }));
  page = frame.contentWindow;
  page.live.onTry = own.update;
  page.live.onKeep = told(() => rewrite((text) => askOf("keep", { text, tried: tried() })).then(own.edited));
  if (page.calcbook) page.calcbook.everyStep = () => askOf("meanings", { tried: tried() }).catch(() => "{}");
  link();
  return page;
};

// A tried value must not hide an edit.
own.edited = () => {
  page.live.tried.clear();
  own.update();
};
own.isTrying = () => page.live.tried.size > 0;

export default own;
