import type { FileFilter } from "../../model/options/questions.ts";

/** What a file chooser is to ask for. */
export interface FileRequest {
  kind: "file" | "folder" | "save";
  title: string;
  /** The folder that it starts in. */
  folder: string;
  /** The name that it offers to save under. */
  name: string;
  multiple: boolean;
  /** The types of file that it offers to show. It starts with the first. */
  filters: readonly FileFilter[];
}
