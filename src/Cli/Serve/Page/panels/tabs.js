// The row of tabs, which works by arrow keys too.
import { byId } from "../dom.js";
import { state, update, watch } from "../state.js";

const panels = ["chosen", "places", "steps", "solve", "keep", "outlook", "fit", "files"];

function render() {
  for (const panel of panels) {
    const isShown = panel === state.panel;
    const hadFocus = byId(panel).contains(document.activeElement);
    byId(panel).hidden = !isShown;
    Object.assign(byId(`tab-${panel}`), { ariaSelected: `${isShown}`, tabIndex: isShown ? 0 : -1 });
    if (hadFocus && !isShown) byId(`tab-${state.panel}`).focus();
  }
}

export function startTabs() {
  for (const panel of panels) byId(`tab-${panel}`).onclick = () => update({ panel });
  byId("tabs").onkeydown = ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const next = (panels.indexOf(state.panel) + (key === "ArrowLeft" ? panels.length - 1 : 1)) % panels.length;
    update({ panel: panels[next] });
    byId(`tab-${state.panel}`).focus();
  };
  watch(["panel"], render);
}
