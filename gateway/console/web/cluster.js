// The nodes' roles and lag, and a planned change of leader.

/** @import {Cluster, ClusterNode, Visit} from "./types.js" */

import { write } from "./api.js";
import { ask } from "./dialog.js";
import { el, panel, setText } from "./dom.js";
import { sentence, whole } from "./format.js";
import { poll } from "./poll.js";
import { table } from "./table.js";

/** @param {ClusterNode} node */
function role({ leader, reachable, voter }) {
  if (leader) return "Leader";
  if (!reachable) return "Out of touch";
  return voter ? "Standby" : "Catching up";
}

/** @param {ClusterNode} node */
function handOver({ id, http }) {
  ask({
    title: `Hand the lead to node ${id}?`, text: `Every session must reconnect, and you sign in again at ${http}.`, verb: "Hand over", grave: true,
    run: () => write("POST", "/v1/cluster/handover", { to: id }).then(() => `Node ${id} is taking over`),
  });
}

/** @param {Visit} visit */
export function nodeList({ signal }) {
  const rows = table({
    key: (/** @type {ClusterNode} */ node) => node.id,
    empty: "A lone node, with no standby",
    columns: [
      { title: "Node", text: (n) => String(n.id) },
      { title: "Address", text: (n) => n.http, tone: () => "dim" },
      { title: "Role", text: role, tone: (n) => n.leader ? "buy" : n.reachable && n.voter ? "" : "sell" },
      { title: "Behind", kind: "number", text: (n) => whole(n.entries_behind) },
    ],
    actions: (node) => [role(node) === "Standby" && { label: "Lead", run: () => handOver(node) }],
  });
  const term = el("span", "dim");
  const element = panel("Cluster", rows.element, term);
  let alone = false;
  poll(signal, {
    everyMs: 1000,
    path: () => alone ? "" : "/v1/cluster",
    take(/** @type {Cluster} */ cluster) {
      setText(term, `Term ${cluster.term}`);
      rows.show(cluster.nodes);
    },
    failing(problem) {
      alone = problem.reason === "no_cluster";
      rows.show([], alone ? "" : sentence(problem.message));
    },
  });
  return element;
}
