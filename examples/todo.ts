// A to-do list. Type a task and press Enter; ticking it takes it off, and the menu brings one back.
import { Window } from "@gtkwin/gtkwin";

const ui = `<interface>
  <menu id="menu">
    <item><attribute name="label">Restore the chosen task</attribute><attribute name="action">todo.restore</attribute></item>
    <item><attribute name="label">Quit</attribute><attribute name="action">window.close</attribute></item>
  </menu>
  <object class="GtkWindow">
    <property name="title">To do</property>
    <property name="default-width">360</property><property name="default-height">320</property>
    <child type="titlebar"><object class="GtkHeaderBar">
      <child><object class="GtkMenuButton">
        <property name="menu-model">menu</property><property name="primary">true</property>
        <property name="icon-name">open-menu-symbolic</property>
      </object></child>
    </object></child>
    <child><object class="GtkBox" id="page">
      <property name="orientation">vertical</property><property name="spacing">8</property>
      <child><object class="GtkEntry" id="entry">
        <property name="placeholder-text">New task</property><signal name="activate" handler="add"/>
      </object></child>
      <child><object class="GtkScrolledWindow"><property name="vexpand">true</property>
        <child><object class="GtkBox" id="tasks">
          <property name="orientation">vertical</property><property name="spacing">4</property>
        </object></child>
      </object></child>
      <child><object class="GtkDropDown" id="done"/></child>
    </object></child>
  </object>
</interface>`;

const win = await Window.open({
  ui,
  focusWidget: "entry",
  css: "entry, scrolledwindow, dropdown { margin: 6px 12px; }",
});
const done: string[] = [];
let count = 0;

function addTask(text: string): void {
  const id = `task-${++count}`;
  win.widget("tasks").add(`<object class="GtkCheckButton" id="${id}"/>`);
  const task = win.widget(id);
  task.set("label", text); // Set from code, a user's text is never read as XML.
  task.on("toggled", () => {
    task.remove();
    done.unshift(text);
    showDone();
  });
  console.log(`to do: ${text}`);
}

function showDone(): void {
  win.widget("done").setRows(done);
  win.action("todo.restore").enabled = done.length > 0;
  console.log(`done: ${done.length}`);
}

win.on("signal", ({ handler }) => {
  const text = win.widget("entry").get("text") as string;
  if (handler !== "add" || !text.trim()) return;
  addTask(text);
  win.widget("entry").set("text", "");
});
win.on("action", () => {
  const [text] = win.widget("done").selection();
  done.splice(done.indexOf(text), 1);
  addTask(text);
  showDone();
});
showDone();
await win.closed;
