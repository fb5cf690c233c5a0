// Questions and tasks, as teaching/tasks/question.py writes them.

export type Field = {
  label: string;
  row: string;
  accepted: string[];
  options: string[];
  picks: [number, number];
  limits: [number, number];
  string: number | null;
  feedback: Record<string, string>;
  explanation: string;
};
export type Question = {
  id: string;
  title: string;
  step: number;
  scene: number;
  prompt: string;
  fields: Field[];
  explanation: string;
  given: string[][];
  state: number[] | null;
  focus: number[];
  lit: [number, number][];
  hides: string[];
  needs: string[];
};
/** A value for each field, or null if the question was given up. */
export type Answer = string[] | null;
export type Answers = Record<string, Answer>;

export type QuizRun = {
  questions: Question[];
  /** The questions are the point of this run, and cannot be switched off or stepped past. */
  worked?: boolean;
  strings: string[];
  method: string;
  letters: string[][];
  glyph(letter: string): string;
  stringName(index: number): string;
};
export type QuizHost = {
  /** Earlier first answers. A host that gives them also stores them. */
  answers?: Answers;
  onAnswer?(id: string, answer: Answer, marks: { right: boolean; credit: number }): void;
  scored?(right: number, answered: number, total: number): void;
};
