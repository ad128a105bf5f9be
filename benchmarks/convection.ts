// Natural convection beside published values, from rest and with default settings.
import { defcor, measure, printTable } from "./measure.js";
import { runCase } from "./run-cases.js";

/**
 * De Vahl Davis (1983), "Natural convection of air in a square cavity: a bench mark numerical solution", and from 10⁶
 * on Le Quéré (1991), "Accurate solutions to the square thermally driven cavity at high Rayleigh number".
 */
const NUSSELT = { "1e3": 1.118, "1e4": 2.243, "1e5": 4.519, "1e6": 8.825, "1e7": 16.523 };

/** Chandrasekhar (1961), "Hydrodynamic and hydromagnetic stability": the Rayleigh number and the wavenumber. */
const ONSETS = {
  "no-slip": [1707.762, 3.117],
  slip: [(27 * Math.PI ** 4) / 4, Math.PI / Math.SQRT2],
};

const percent = (value: number, reference: number): string => `${(100 * (value / reference - 1)).toFixed(4)}%`;

/** One roll between two plates, which a box with slipping, insulated sides holds. */
async function onsetBetween(type: string, wavenumber: number): Promise<number> {
  const { summary, complaint } = await runCase({
    constants: { Ra: 500, Pr: 0.71 },
    mesh: { shape: "rectangle", x: [0, Math.PI / wavenumber], cells: [8, 8] },
    physics: { viscosity: "Pr" },
    boundary: { left: { type: "slip" }, right: { type: "slip" }, bottom: { type }, top: { type } },
    scalar: {
      physics: { diffusivity: 1, buoyancy: [0, "Ra*Pr"] },
      boundary: { bottom: { value: 1 }, top: { value: 0 } },
    },
    analysis: { stability: { onset: { constant: "Ra", between: [500, 2000] } } },
  });
  const onset = summary?.analysis?.stability?.onset;
  if (!onset) throw new Error(complaint);
  return onset.value;
}

export async function convection(): Promise<void> {
  const cavities = Object.entries(NUSSELT).map(([Ra, published]) => {
    const { unknowns, scalar } = JSON.parse(
      measure(defcor("run", "heated-cavity", "--set", `constants.Ra=${Ra}`)).output,
    );
    const nusselt: number = scalar.fluxes.left.final;
    return [Ra, String(unknowns), nusselt.toFixed(4), String(published), percent(nusselt, published)];
  });
  printTable(["Rayleigh number", "Unknowns", "Nusselt number", "Published", "Difference"], cavities);

  const onsets: string[][] = [];
  for (const [type, [published, wavenumber]] of Object.entries(ONSETS)) {
    const value = await onsetBetween(type, wavenumber);
    onsets.push([type, value.toFixed(3), published.toFixed(3), percent(value, published)]);
  }
  printTable(["Plates", "Onset", "Published", "Difference"], onsets);
}
