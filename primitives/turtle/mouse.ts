import { listOf, type Value } from "../../lib/data/values.ts";
import { Mouse } from "../../lib/io/mouse.ts";
import { type Family, LIBRARY, type Primitive, suspending } from "../declare.ts";

function reading(names: string, help: string, read: (mouse: Mouse) => Value): Primitive {
  return suspending(names, "", help, (m) => {
    const mouse = m.state(Mouse);
    const starting = mouse.request?.();
    if (starting === undefined) return read(mouse);
    return m.wait(starting, () => {
      mouse.wasAskedAtTopLevel = m.position?.procedure === undefined;
      return read(mouse);
    });
  }, { ...LIBRARY, gives: "value", outputsKeyword: true });
}

export const mouse: Family = {
  title: "The mouse",
  primitives: [
    reading(
      "mousepos",
      `Outputs where the mouse is on the drawing, or where it last was, as the turtle's [x y].
      ? setpos mousepos show pos
      [0 0]`,
      (mouse) => listOf([...mouse.place]),
    ),
    reading(
      "clickpos",
      `Outputs where the mouse was when a button was last pressed over the drawing.
      ? show clickpos ; before any click
      [0 0]`,
      (mouse) => listOf([...mouse.clickPlace]),
    ),
    reading(
      "buttonp button?",
      `Outputs TRUE while a mouse button that was pressed over the drawing is held down.
      ? ifelse buttonp [pendown] [penup] show pendownp
      false`,
      (mouse) => mouse.isDown ? "true" : "false",
    ),
    reading(
      "button",
      `Outputs the mouse button last pressed: 1 left, 2 right or 3 middle. Outputs 0 if none has been since the last BUTTON.
      ? if button = 0 [print [No click yet]]
      No click yet`,
      (mouse) => {
        const { button } = mouse;
        mouse.button = 0;
        return button;
      },
    ),
  ],
};
