// Turns a PC's key presses into the key text of debug/keys.h.
//
// Letters, digits and named keys stay down for as long as the PC's do, which games need.
// Punctuation is tapped with Shift up, because the machine may keep it on another key.
import type { Key, Layout } from "./transport.mjs";

export type Press = Pick<KeyboardEvent, "key" | "code" | "shiftKey" | "repeat">;

// For a machine whose key table lacks these.
const CONTROL_CHARACTERS = new Map([
  ["Enter", "\n"],
  ["Tab", "\t"],
  ["Backspace", "\b"],
  ["Escape", "\x1b"],
]);
const SHIFT = "Shift";

function escape(text: string): string {
  return text.replace(/[\\{}]/g, "\\$&").replace(/\n/g, "\\n").replace(/\t/g, "\\t");
}

export class Keyboard {
  /** The modifiers whose buttons are down. They apply to the next key. */
  readonly latched = new Set<Key>();
  /** The machine's key that each PC key holds down, by KeyboardEvent.code. */
  private readonly held = new Map<string, string>();

  constructor(private readonly layout: Layout) {}

  /** Undefined if the machine has no use for the key. */
  down(press: Press): string | undefined {
    const key = this.named(press.key);
    if (key?.pcKey === SHIFT) return this.setShift(true);
    if (key?.isModifier) return press.repeat ? "" : this.hold(press.code, key.name);
    if (key) return this.setShift(press.shiftKey) + this.strike(press.code, key.name);

    const control = CONTROL_CHARACTERS.get(press.key);
    if (control) return escape(control);
    if (press.key.length !== 1 || !this.layout.characters.includes(press.key)) return undefined;
    if (/[A-Z]/.test(press.key) && this.named(SHIFT))
      return this.setShift(true) + this.strike(press.code, press.key.toLowerCase());
    if (/[a-z0-9]/.test(press.key))
      return this.setShift(false) + this.strike(press.code, press.key);
    const text = escape(press.key);
    return this.setShift(false) + (text === " " ? text : (this.chord(text) ?? text));
  }

  up(press: Press): string {
    return this.release(press.code) + (press.shiftKey ? "" : this.setShift(false));
  }

  /** A click on the key's button. */
  click(key: Key): string {
    if (!key.isModifier) return this.chord(key.name) ?? `{${key.name}}`;
    if (!this.latched.delete(key)) this.latched.add(key);
    return "";
  }

  paste(text: string): string {
    return escape(text.replace(/\r\n?/g, "\n"));
  }

  releaseAll(): string {
    return [...this.held.keys()].map((code) => this.release(code)).join("");
  }

  private named(pcKey: string): Key | undefined {
    const { keys } = this.layout;
    return keys.find((key) => key.pcKey === pcKey || (pcKey === " " && key.name === "space"));
  }

  private strike(code: string, name: string): string {
    return this.chord(name) ?? this.hold(code, name);
  }

  /** A tap with the modifiers that are down or latched, if there are any besides Shift. */
  private chord(name: string): string | undefined {
    const held = [...this.held.values()];
    const modifiers = this.layout.keys.filter(
      (key) =>
        this.latched.has(key) || (key.isModifier && key.pcKey !== SHIFT && held.includes(key.name)),
    );
    this.latched.clear();
    if (modifiers.length === 0) return undefined;
    return `{${modifiers.map((key) => key.name).join("+")}+${name}}`;
  }

  private setShift(isDown: boolean): string {
    const shift = this.named(SHIFT);
    if (!shift || isDown === this.held.has(SHIFT)) return "";
    return isDown ? this.hold(SHIFT, shift.name) : this.release(SHIFT);
  }

  private hold(code: string, name: string): string {
    const before = this.held.get(code) === name ? "" : this.release(code);
    this.held.set(code, name);
    return `${before}{hold ${name}}`;
  }

  private release(code: string): string {
    const name = this.held.get(code);
    this.held.delete(code);
    return name ? `{release ${name}}` : "";
  }
}
