/** paper-notes/findings.md, made from the results alone. */
import { VERDICT_TEXT } from "../verdict.ts";
import type { Result } from "./result.ts";

export const FINDINGS_PATH = "paper-notes/findings.md";

const text = (plain: string): string => plain.replace(/[\\`*_[\]<>|$~]/g, "\\$&").replace(/\s*\n\s*/g, " ");
const anchor = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{Nd} -]/gu, "")
    .replaceAll(" ", "-");
const capital = (words: string): string => words[0].toUpperCase() + words.slice(1);

function table(columns: string[], rows: string[][], rule: (column: number) => string = () => "---"): string {
  return [columns, columns.map((_, column) => rule(column)), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

function section(result: Result): string[] {
  const { name, table: numbers } = result;
  const checks = result.checks.map(
    ({ claim, verdict, explanation, rule }) =>
      `- ${text(claim)} **${capital(VERDICT_TEXT[verdict])}.** ${text(explanation)}\n\n  *Rule.* ${text(rule)}`,
  );
  return [
    `## ${text(result.title)}`,
    `**Claim.** ${text(result.claim)}`,
    `\`\`\`math\n${result.formula}\n\`\`\``,
    `**Method.** ${text(result.method)}`,
    `![${text(result.title)}](../plots/${name}.png)`,
    text(result.caption),
    table(
      numbers.columns.map(text),
      numbers.rows.map((row) => row.map(text)),
      (column) => (column === 0 ? "---" : "--:"),
    ),
    `**Verdict: ${VERDICT_TEXT[result.verdict]}.**${checks.length > 1 ? ` ${text(result.explanation)}` : ""}`,
    ...checks,
    `Remake it with \`${result.command}\`. [JSON](../results/${name}.json), [CSV](../results/${name}.csv), [PDF](../plots/${name}.pdf).`,
  ];
}

export function findingsMarkdown(results: Result[]): string {
  const verdicts = results.flatMap(({ title, checks }) =>
    checks.map(({ claim, verdict }, index) => [
      index === 0 ? `[${text(title)}](#${anchor(title)})` : "",
      text(claim),
      VERDICT_TEXT[verdict],
    ]),
  );
  const blocks = [
    "# Findings",
    "`npm run reproduce` writes this page from `results/`. To change its words, edit the experiment's file.",
    "n is the number of keys, u the size of the universe that they come from, and ε the false-positive rate asked for. Logarithms are base 2. Each verdict follows from the data by the rule stated with it. The paper's theorems are asymptotic, so a claim that fails at these sizes does not refute them.",
    table(["Experiment", "Claim", "Verdict"], verdicts),
    ...results.flatMap(section),
  ];
  return `${blocks.join("\n\n")}\n`;
}
