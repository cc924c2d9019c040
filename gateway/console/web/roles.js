// Which roles the console offers what. The venue decides what each may really do.

/** @import {Role} from "./types.js" */

/** @type {Role[]} */
export const traders = ["trader", "desk"];

/** @type {Role[]} */
export const operators = ["operator"];

/** @type {Role[]} */
export const overseers = [...operators, "clearing", "agent"];

/** @type {Role[]} */
export const insiders = [...overseers, ...traders];

/** @type {Role[]} */
export const readers = [...insiders, "prime_broker", "drop_copy"];

/** @type {Role[]} */
export const everyone = [...readers, "broker", "viewer"];
