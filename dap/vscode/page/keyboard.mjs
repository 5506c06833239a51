// Turns a PC's key presses into the key text of debug/keys.h.
//
// Letters, digits and named keys stay down for as long as the PC's do, which games need.
// Punctuation is tapped with Shift up, because the machine may keep it on another key.
/** @import { Key, Layout } from "./transport.mjs" */

/** @typedef {Pick<KeyboardEvent, "key" | "code" | "shiftKey" | "repeat">} Press */

// For a machine whose key table lacks these.
const CONTROL_CHARACTERS = new Map([
  ["Enter", "\n"],
  ["Tab", "\t"],
  ["Backspace", "\b"],
  ["Escape", "\x1b"],
]);
const SHIFT = "Shift";

/**
 * @param {string} text
 * @returns {string}
 */
function escape(text) {
  return text.replace(/[\\{}]/g, "\\$&").replace(/\n/g, "\\n").replace(/\t/g, "\\t");
}

export class Keyboard {
  /** @type {Set<Key>} The modifiers whose buttons are down. They apply to the next key. */
  latched = new Set();
  /** @type {Map<string, string>} The machine's key that each KeyboardEvent.code holds down. */
  #held = new Map();
  #layout;

  /** @param {Layout} layout */
  constructor(layout) {
    this.#layout = layout;
  }

  /**
   * Undefined if the machine has no use for the key.
   * @param {Press} press
   * @returns {string | undefined}
   */
  down(press) {
    const key = this.#named(press.key);
    if (key?.pcKey === SHIFT) return this.#setShift(true);
    if (key?.isModifier) return press.repeat ? "" : this.#hold(press.code, key.name);
    if (key) return this.#setShift(press.shiftKey) + this.#strike(press.code, key.name);

    const control = CONTROL_CHARACTERS.get(press.key);
    if (control) return escape(control);
    if (press.key.length !== 1 || !this.#layout.characters.includes(press.key)) return undefined;
    if (/[A-Z]/.test(press.key) && this.#named(SHIFT))
      return this.#setShift(true) + this.#strike(press.code, press.key.toLowerCase());
    if (/[a-z0-9]/.test(press.key))
      return this.#setShift(false) + this.#strike(press.code, press.key);
    const text = escape(press.key);
    return this.#setShift(false) + (text === " " ? text : (this.#chord(text) ?? text));
  }

  /**
   * @param {Press} press
   * @returns {string}
   */
  up(press) {
    return this.#release(press.code) + (press.shiftKey ? "" : this.#setShift(false));
  }

  /**
   * A click on the key's button.
   * @param {Key} key
   * @returns {string}
   */
  click(key) {
    if (!key.isModifier) return this.#chord(key.name) ?? `{${key.name}}`;
    if (!this.latched.delete(key)) this.latched.add(key);
    return "";
  }

  /**
   * @param {string} text
   * @returns {string}
   */
  paste(text) {
    return escape(text.replace(/\r\n?/g, "\n"));
  }

  /** @returns {string} */
  releaseAll() {
    return [...this.#held.keys()].map((code) => this.#release(code)).join("");
  }

  /**
   * @param {string} pcKey
   * @returns {Key | undefined}
   */
  #named(pcKey) {
    const { keys } = this.#layout;
    return keys.find((key) => key.pcKey === pcKey || (pcKey === " " && key.name === "space"));
  }

  /**
   * @param {string} code
   * @param {string} name
   * @returns {string}
   */
  #strike(code, name) {
    return this.#chord(name) ?? this.#hold(code, name);
  }

  /**
   * A tap with the modifiers that are down or latched, if there are any besides Shift.
   * @param {string} name
   * @returns {string | undefined}
   */
  #chord(name) {
    const held = [...this.#held.values()];
    const modifiers = this.#layout.keys.filter(
      (key) =>
        this.latched.has(key) || (key.isModifier && key.pcKey !== SHIFT && held.includes(key.name)),
    );
    this.latched.clear();
    if (modifiers.length === 0) return undefined;
    return `{${modifiers.map((key) => key.name).join("+")}+${name}}`;
  }

  /**
   * @param {boolean} isDown
   * @returns {string}
   */
  #setShift(isDown) {
    const shift = this.#named(SHIFT);
    if (!shift || isDown === this.#held.has(SHIFT)) return "";
    return isDown ? this.#hold(SHIFT, shift.name) : this.#release(SHIFT);
  }

  /**
   * @param {string} code
   * @param {string} name
   * @returns {string}
   */
  #hold(code, name) {
    const before = this.#held.get(code) === name ? "" : this.#release(code);
    this.#held.set(code, name);
    return `${before}{hold ${name}}`;
  }

  /**
   * @param {string} code
   * @returns {string}
   */
  #release(code) {
    const name = this.#held.get(code);
    this.#held.delete(code);
    return name ? `{release ${name}}` : "";
  }
}
