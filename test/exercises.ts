// How to do each exercise of docs/exercises.md, for the library's test and for the browser's.
import { ok } from "node:assert";
import { readFileSync } from "node:fs";

const { abs, log, PI, sqrt } = Math;

/** A student who has opened an exercise. Every change stays until the next. */
export interface Student {
  /** The output, once the sliders have these values. */
  read(output: string, sliders?: Record<string, number>): Promise<number>;
  chooseQuadratic(): Promise<unknown>;
  stabilise(): Promise<unknown>;
}

const near = (ours, theory, share) => ok(abs(ours / theory - 1) < share, `${ours} is not ${theory}.`);
const zero = (ours) => ok(abs(ours) < 1e-9, `${ours} is not 0.`);

/** By the words of its link. Each checks the outputs against theory, and gives the figures that the answer must quote. */
const METHODS: Record<string, (student: Student) => Promise<string[]>> = {
  async "Open the square"({ read, chooseQuadratic }) {
    const factor = async () => (await read("L2", { n: 8 })) / (await read("L2", { n: 16 }));
    near(await factor(), 2 ** 2, 0.03);
    await chooseQuadratic();
    near(await factor(), 2 ** 3, 0.03);
    return ["about **4**", "about **8**"];
  },
  async "Open the pipe"({ read }) {
    const [k, h] = [0.2, 10];
    const loss = (mm) => (2 * PI * 80) / (log(mm / 5) / k + 1000 / (h * mm));
    const critical = (1000 * k) / h;
    const radii = [10, critical, 40];
    for (const R of radii) near(await read("loss", { R }), loss(R), 1e-4);
    return [`R = ${critical} mm`, ...radii.map((R) => `${loss(R).toFixed(1)} W`)];
  },
  async "Open the plate"({ read }) {
    for (const a of [1, 2, 3]) near(await read("stress", { a }), 1 + 2 * a, 0.01);
    return ["3, 5 and 7"];
  },
  async "Open the flow"({ read, stabilise }) {
    const nodeBeforeLast = (v) => {
      const r = (1 + v / 20) / (1 - v / 20);
      return (r ** 9 - 1) / (r ** 10 - 1);
    };
    zero(await read("lowest", { v: 19.9 }));
    for (const v of [20.1, 60]) near(await read("lowest", { v }), nodeBeforeLast(v), 1e-4);
    zero(await read("lowest", { n: 30 }));
    await read("lowest", { n: 10 });
    await stabilise();
    zero(await read("lowest"));
    return ["v = 20", `−${abs(nodeBeforeLast(60)).toFixed(3)}`, "30 cells"];
  },
  async "Open the drum"({ read }) {
    const fifth = (7 / 5) ** (1 / 4);
    near(await read("ratio", { a: fifth }), 3 / 2, 1e-3);
    near(await read("ratio", { a: 1 }), sqrt(5 / 2), 1e-3);
    return [`a = ${fifth.toFixed(3)}`, sqrt(5 / 2).toFixed(2)];
  },
  async "Open the steak"({ read }) {
    const minutes = (cm) => ((cm / 100) ** 2 * log(44 / PI)) / (PI ** 2 * 1.4e-7) / 60;
    for (const cm of [2, 4]) near(await read("middle", { thickness: cm, minutes: minutes(cm) }), 55, 5e-4);
    return [2, 4].map((cm) => `${minutes(cm).toFixed(1)} minutes`);
  },
};

const [questions, ...answers] = readFileSync(new URL("../docs/exercises.md", import.meta.url), "utf8").split("\n### ");

/** One for each link of the page. */
export const EXERCISES = [...questions.matchAll(/\[([^\]]*)\]\([^)]*\?example=([^)]*)\)/g)].map(
  ([, link, example], k) => ({
    link,
    example,
    async check(student: Student) {
      for (const figure of await METHODS[link](student))
        ok(answers[k].includes(figure), `The answer lacks "${figure}".`);
    },
  }),
);
