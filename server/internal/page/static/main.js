// Wires the form to a run, and the run to its views.

import { byId, oncePerFrame } from "./dom.js";
import { Download } from "./download.js";
import { markFault } from "./editor.js";
import { ask } from "./events.js";
import { fillForm, keepInAddress, readQuestion } from "./form.js";
import { Graph } from "./graph.js";
import { Problems } from "./problems.js";
import { Run } from "./run.js";
import { Status } from "./status.js";
import { Table } from "./table.js";
import { Timeline } from "./timeline.js";
import { Why } from "./why.js";

/** How often the clock is redrawn while nothing arrives. */
const TICK_MS = 200;

const form = byId("form", HTMLFormElement);
const stopButton = byId("stop", HTMLButtonElement);

const graph = new Graph();
const table = new Table((index) => why.open(index));
const why = new Why((index) => {
  table.select(index);
  graph.highlight(index === undefined ? [] : (run.rows[index].why ?? []).flatMap((step) => step.document ?? []));
});
const views = [new Status(), table, graph, new Timeline(), new Problems(), new Download()];
const redraw = oncePerFrame(() => views.forEach((view) => view.update()));

let run = new Run();
let connection = new AbortController();

function show() {
  for (const view of [...views, why]) view.reset(run);
  for (const view of views) view.update();
}

async function start() {
  stop();
  const current = (run = new Run());
  const own = (connection = new AbortController());
  const question = readQuestion();
  keepInAddress();
  markFault(undefined);
  current.start();
  show();

  const clock = setInterval(redraw, TICK_MS);
  try {
    await ask(question, own.signal, (event) => {
      current.handle(event);
      redraw();
    });
    current.finish("Incomplete", "The connection closed before the query ended.");
  } catch (error) {
    current.finish(current.form ? "Incomplete" : "Failed", `The connection to the server failed (${error}).`);
    own.abort();
  }
  clearInterval(clock);
  redraw();
  // A position means nothing in a text that has changed since.
  if (current.fault?.line && readQuestion().query === question.query) markFault(current.fault);
}

function stop() {
  run.finish("Incomplete", "You stopped the query.");
  connection.abort();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  start();
});
stopButton.addEventListener("click", stop);
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || document.querySelector("dialog[open]")) return;
  if (event.key === "Enter") form.requestSubmit();
  else if (event.key === ".") stop();
  else return;
  event.preventDefault();
});

show();
await fillForm();
