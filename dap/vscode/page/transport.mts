// All that the screen page needs from whatever hosts it. The shapes are those of dap/screen.h.

export interface Key {
  name: string;
  label: string;
  pcKey?: string;
  isModifier: boolean;
}

export interface Layout {
  keys: Key[];
  characters: string;
}

export interface Screen extends Layout {
  title: string;
  hash: number;
  text: string;
  width?: number;
  height?: number;
  png?: string;
}

export interface Transport {
  /** The answer has no `png` if the screen still has this hash. */
  screen(hash: number | undefined): Promise<Screen>;
  keys(text: string): Promise<unknown>;
}
