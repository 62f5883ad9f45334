// The folder's sheets, the starters, and Mathcad files that are dropped.
import { $, ask, button, make, matches, told, withName, withProgress } from "./common.js";

const addressOf = (name) => `?${new URLSearchParams({ sheet: name })}`;

const newSheet = (title, answer, suggested, write) =>
  withName(title, "Name of the new sheet", answer, suggested, async (typed) => {
    const name = `${typed.replace(/\.md$/i, "")}.md`;
    await write(name);
    location.href = addressOf(name);
  });

const create = told((starter, title) => newSheet(title, "Create", starter, (name) => ask("new", { name, starter })));

const importAs = async (name, file) => {
  const reader = new FileReader();
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(file));
  const data = reader.result.split("base64,")[1] ?? "";
  sessionStorage.said = await withProgress(`Importing ${file.name}`, () =>
    ask("import", { name, file: file.name, data }),
  );
};
const importFile = told(async (file) => {
  if (file)
    await newSheet(`Import ${file.name}`, "Import", file.name.replace(/\.\w+$/, ""), (name) => importAs(name, file));
});

// On any page, so that a dropped file never takes the place of unsaved text.
export const takeDrops = (page) => {
  const listener = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", event.type === "dragover");
    if (event.type === "drop") importFile(event.dataTransfer.files[0]);
  };
  for (const type of ["dragover", "dragleave", "drop"]) page.addEventListener(type, listener, true);
};
takeDrops(window);

export const showStart = told(async () => {
  const { folder, sheets, starters } = await ask("list");
  $("#start").hidden = false;
  $("#name").textContent = folder.split(/[\\/]/).at(-1);
  $("#saved").textContent = folder;
  const row = ({ name, title, time }) => {
    const date = new Date(time * 1000).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    return make(
      "a",
      { href: addressOf(name) },
      make("b", {}, (!name.includes(" set aside ") && title) || name),
      make("small", {}, date),
      make("small", {}, name),
    );
  };
  $("#filter").oninput = () => {
    const rows = sheets.filter(({ name, title }) => matches($("#filter").value, `${name} ${title}`)).map(row);
    $("#sheets").replaceChildren(...(rows.length ? rows : [make("small", {}, "No sheet here. Start a new one.")]));
  };
  $("#filter").oninput();
  for (const [starter, about] of Object.entries(starters)) {
    const title = starter[0].toUpperCase() + starter.slice(1).replaceAll("-", " ");
    $("#starters").append(button([make("b", {}, title), make("small", {}, about)], () => create(starter, title)));
  }
  $("#drop input").onchange = ({ target }) => importFile(target.files[0]).then(() => (target.value = ""));
});
