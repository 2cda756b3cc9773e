import { init } from "../../mod.ts";
import { useDesktop } from "../support/mod.ts";
import { describeManaging } from "./managing.ts";

const desktop = await useDesktop(undefined, { height: 800 });
init({ backend: "x11" });
describeManaging(desktop, "x11");
