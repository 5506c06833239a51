// All that the screen page needs from whatever hosts it. The shapes are those of dap/screen.h.

/**
 * @typedef {object} Key
 * @property {string} name
 * @property {string} label
 * @property {string} [pcKey]
 * @property {boolean} isModifier
 */

/**
 * @typedef {object} Layout
 * @property {Key[]} keys
 * @property {string} characters
 */

/**
 * @typedef {object} Display
 * @property {string} title
 * @property {number} hash
 * @property {string} text
 * @property {number} [width]
 * @property {number} [height]
 * @property {string} [png] Left out if the screen still has the hash that was given.
 */

/** @typedef {Layout & Display} Screen */

/**
 * @typedef {object} Transport
 * @property {(hash: number | undefined) => Promise<Screen>} screen
 * @property {(text: string) => Promise<unknown>} keys Texts are typed in the order of the calls.
 */

export {};
