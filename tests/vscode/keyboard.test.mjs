import assert from "node:assert/strict";
import { test } from "node:test";

import { Keyboard } from "../../dap/vscode/page/keyboard.mjs";

const key = (name, pcKey, isModifier = false) => ({ name, label: name, pcKey, isModifier });
const control = key("ctrl", "Control", true);
const yellow = key("function", "F1", true);
const stop = key("stop", "Escape");
const characters = "abcxzABCXZ3 #{}\\";
const notebook = {
  keys: [key("shift", "Shift", true), control, yellow, stop, key("space")],
  characters,
};
const bare = { keys: [control], characters };

// "+a" presses a key and "-a" lets it go. "+#/3" is the character # on the key 3.
function play(layout, ...moves) {
  const keyboard = new Keyboard(layout);
  let shiftKey = false;
  const texts = moves.map((move) => {
    const [name, code = name.toLowerCase()] = move.slice(1).split("/");
    if (name === "Shift") shiftKey = move[0] === "+";
    const press = { key: name, code, shiftKey, repeat: false };
    return move[0] === "+" ? keyboard.down(press) : keyboard.up(press);
  });
  return texts.join("");
}

test("keys stay down until they are let go, in any order", () => {
  assert.equal(
    play(notebook, "+a", "+ ", "-a", "+Escape", "- ", "-Escape"),
    "{hold a}{hold space}{release a}{hold stop}{release space}{release stop}",
  );
});

test("a capital is Shift and a letter, whether or not the PC's Shift made it", () => {
  const capital = "{hold shift}{hold a}{release a}{release shift}";
  assert.equal(play(notebook, "+Shift", "+A", "-A", "-Shift"), capital);
  assert.equal(play(notebook, "+A", "-A"), capital);
});

test("punctuation is typed with Shift up, and escaped", () => {
  assert.equal(
    play(notebook, "+Shift", "+#/3", "-#/3", "+{", "-{", "-Shift", "+\\"),
    "{hold shift}{release shift}#\\{\\\\",
  );
});

test("a machine with few named keys still gets controls and capitals", () => {
  assert.equal(play(bare, "+Enter", "+Backspace", "+Shift", "+A", "+ "), "\\n\bA ");
  assert.equal(play(bare, "+Control", "+c", "-c", "-Control"), "{hold ctrl}{ctrl+c}{release ctrl}");
});

test("keys that the machine lacks are left to the editor", () => {
  for (const name of ["F5", "F10", "€"])
    assert.equal(new Keyboard(notebook).down({ key: name, code: name }), undefined);
});

test("a modifier's button applies to the next key only", () => {
  const keyboard = new Keyboard(notebook);
  assert.equal(keyboard.click(yellow), "");
  assert.equal(keyboard.down({ key: "x", code: "x" }), "{function+x}");
  assert.equal(keyboard.click(stop), "{stop}");
  keyboard.click(yellow);
  keyboard.click(yellow);
  assert.equal(keyboard.click(stop), "{stop}");
});

test("losing the focus lets go of everything, once", () => {
  const keyboard = new Keyboard(notebook);
  keyboard.down({ key: "Z", code: "z" });
  assert.equal(keyboard.releaseAll(), "{release shift}{release z}");
  assert.equal(keyboard.releaseAll(), "");
});

test("pasted text is never read as key names", () => {
  assert.equal(new Keyboard(notebook).paste("{stop}\r\n\\n\t"), "\\{stop\\}\\n\\\\n\\t");
});
