// A form from a GtkBuilder file. The window stays responsive while a listener awaits real work.
import { Window } from "@gtkwin/gtkwin";

const win = await Window.open({
  title: "Checksum",
  width: 380,
  height: 180,
  ui: new URL("form.ui", import.meta.url),
  focusWidget: "path",
  defaultWidget: "go",
});
const [path, result, go] = ["path", "result", "go"].map((id) => win.widget(id));

async function checksum(file: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", await Deno.readFile(file));
  return new Uint8Array(digest).toHex();
}

win.on("drop", ({ paths }) => path.set("text", paths[0]));
go.on("clicked", async () => {
  go.set("sensitive", false);
  const answer = await checksum(String(path.get("text"))).catch((error) => error.message);
  console.log(answer);
  // The user may have closed the window in the meantime.
  if (win.destroyed) return;
  result.set("label", answer);
  go.set("sensitive", true);
});
