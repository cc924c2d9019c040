// Explains why the venue cannot be used just now.

/** @import {Problem} from "./api.js" */

import { el } from "./dom.js";
import { sentence } from "./format.js";

/**
 * @param {Problem} problem
 * @returns {(Node | string)[]}
 */
export function trouble({ status, reason, leader, message }) {
  if (status === 401) return ["The venue does not accept that secret from this address."];
  if (leader) return ["This node does not lead. The market is at ", el("a", { href: `${location.protocol}//${leader}/` }, leader), "."];
  return [reason === "standby" ? "The cluster is choosing a leader." : sentence(message)];
}
