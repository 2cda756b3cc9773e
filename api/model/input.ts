import type { Point } from "./geometry/types.ts";

/** What every key, button, motion and scroll event has. */
export interface Input {
  /** Whether Shift was down before the event. */
  shiftKey: boolean;
  /** Whether Control was down before the event. */
  ctrlKey: boolean;
  /** Whether Alt was down before the event. */
  altKey: boolean;
  /** Whether Super was down before the event. */
  superKey: boolean;
  /** Keeps the event from shortcuts and from the content. It must be called before the listener returns. */
  preventDefault(): void;
}

/** A key went down or up. */
export interface KeyInput extends Input {
  /** The key's name under the layout and modifiers, as `describeKey` knows it: `a`, `A`, `Return`. */
  key: string;
  /** GDK's key value, which is the X keysym. */
  keyval: number;
  /** The hardware's number for the key, which no layout changes. */
  keycode: number;
  /** Its printable character, or `null`. Input methods and dead keys are not applied. */
  text: string | null;
}

/** The pointer moved. `x` and `y` count from the top-left corner of the own area, and may be fractions. */
export interface PointerInput extends Input, Point {
  /** The buttons that were down before the event. */
  buttons: number[];
}

/** A pointer button went down or up. */
export interface ButtonInput extends PointerInput {
  /** 1 is the primary button, 2 the middle one and 3 the secondary one. */
  button: number;
}

/** A wheel turned, or fingers slid over a touchpad. */
export interface ScrollInput extends PointerInput {
  /** How far to the right. */
  deltaX: number;
  /** How far down. */
  deltaY: number;
  /** Whether the deltas count clicks of a wheel or logical pixels. */
  unit: "wheel" | "pixel";
}

/** The events of the keyboard and the pointer, by name. A touch screen makes none of them. */
export interface InputEvents {
  /** A key went down, or repeats. */
  "key-down": KeyInput;
  /** A key came up. */
  "key-up": KeyInput;
  /** A button went down. */
  "pointer-down": ButtonInput;
  /** A button came up. */
  "pointer-up": ButtonInput;
  /** The pointer moved inside, or anywhere while a button that went down inside is held. */
  "pointer-move": PointerInput;
  /** The pointer entered the window, or the window manager ended its grab of the pointer. */
  "pointer-enter": Point;
  /** The pointer left the window, or the window manager grabbed the pointer. */
  "pointer-leave": Record<never, never>;
  /** A wheel turned, or fingers slid over a touchpad. */
  scroll: ScrollInput;
}
