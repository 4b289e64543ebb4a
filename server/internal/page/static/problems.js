// The list of failed lookups and warnings.

import { byId, element, setText } from "./dom.js";
import { grouped, plural } from "./numbers.js";
import { Run } from "./run.js";
import { linkTo } from "./terms.js";

const MAX_LISTED = 200;

const panel = byId("problems", HTMLElement);
const summary = byId("problems-count", HTMLElement);
const list = byId("problems-list", HTMLElement);

export class Problems {
  #run = new Run();

  /** @param {Run} run */
  reset(run) {
    this.#run = run;
    list.replaceChildren();
  }

  update() {
    const { problems, linkCounts } = this.#run;
    const failed = linkCounts.get("failed") ?? 0;
    const cut = problems.length > MAX_LISTED ? `; the first ${grouped(MAX_LISTED)} are listed` : "";
    panel.hidden = problems.length === 0;
    setText(summary, `${plural(failed, "failed lookup")}, ${plural(problems.length - failed, "warning")}${cut}`);
    for (const { kind, url, detail } of problems.slice(list.childElementCount, MAX_LISTED)) {
      list.append(element("li", {}, element("b", {}, kind), " ", url ? linkTo(url) : "", " ", element("bdi", {}, detail)));
    }
  }
}
