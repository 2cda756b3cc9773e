// What must work on every desktop of the matrix. wayland_test.ts runs it on weston too.
import { useDesktop } from "../support/mod.ts";
import { portableTests } from "./portable.ts";

portableTests(await useDesktop());
