const isNested = (value: unknown): value is object => typeof value === "object" && value !== null;

function write(value: unknown, indent: string, inArray: boolean): string {
  const flat = !isNested(value) || ((inArray || Array.isArray(value)) && !Object.values(value).some(isNested));
  if (flat) return JSON.stringify(value);
  const inner = `${indent}  `;
  const array = Array.isArray(value);
  const lines = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${inner}${array ? "" : `${JSON.stringify(key)}: `}${write(item, inner, array)}`);
  return `${array ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${array ? "]" : "}"}`;
}

/** JSON with one table row to a line, so that a diff shows the rows that changed. */
export const toJson = (value: object): string => `${write(value, "", false)}\n`;
