// The LU's arithmetic rate and memory traffic, beside what one core of this machine gives to native code.
import { execFileSync } from "node:child_process";
import { navierStokes, outflow, rectangle, setThreads } from "defcor";
import { ENVIRONMENT, printTable } from "./measure.js";

const internal = (path: string): Promise<Record<string, CallableFunction>> =>
  import(new URL(`../../dist/${path}.js`, import.meta.url).href);

const NATIVE = `
import numpy as np, timeit
best = lambda f: min(timeit.repeat(f, number=1, repeat=7))
a, x = np.ones((1500, 1500), np.float32), np.ones(50_000_000, np.float32)
print(2 * 1500**3 / best(lambda: a @ a), x.nbytes / best(lambda: x @ x))`;

function best(action: () => void): number {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    action();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

export async function rates(): Promise<void> {
  setThreads(1);
  const python = process.env.DOLFINX ? `${process.env.DOLFINX}/bin/python` : "python";
  const [flops, bytes] = execFileSync(python, ["-c", NATIVE], { encoding: "utf8", env: ENVIRONMENT })
    .split(" ")
    .map(Number);
  console.log(
    `NumPy in single precision: ${(flops / 1e9).toFixed(0)} GFLOP/s in a matrix product, ${(bytes / 1e9).toFixed(0)} GB/s in a dot product\n`,
  );
  const { multifrontalLu } = await internal("linalg/lu/lu");
  const rows = [41, 211].map((n) => {
    const flow = navierStokes({ mesh: rectangle({ cells: [n, n] }), viscosity: 1, boundary: { right: outflow } });
    const [analysis, x] = [Reflect.get(flow, "discretisation").symbolic(), new Float64Array(flow.size).fill(1)];
    const { values } = Reflect.get(flow, "discretisation").jacobian();
    for (const { form } of [...Reflect.get(flow, "normForms").flat(), ...Reflect.get(flow, "forms").pressure])
      form.addJacobian(values, 1, x, 0);
    const y = x.slice();
    const lu = multifrontalLu(analysis, "single");
    const rate = (2 * lu.factorWork) / best(() => lu.factorise(values));
    const traffic = (4 * lu.storedValues) / best(() => lu.solve(x, y));
    const share = (value: number, of: number): string =>
      `${(value / 1e9).toFixed(1)} (${((100 * value) / of).toFixed(0)}%)`;
    return [
      String(flow.size),
      `${((4 * lu.storedValues) / 1e6).toFixed(0)} MB`,
      share(rate, flops),
      share(traffic, bytes),
    ];
  });
  printTable(["Unknowns", "Factors", "Factorisation, GFLOP/s", "Triangular solves, GB/s"], rows);
}
