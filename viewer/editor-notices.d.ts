export function editorNotices(chunk: { name: string; moduleIds: string[] }): string;
