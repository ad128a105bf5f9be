import { stencilWeights } from "../correction/algebra/stencil.js";
import { integrandOn, scalarLayout, scalarMatrix } from "../fem/forms/compile.js";
import { vectorPlan } from "../fem/forms/integrate.js";
import { fieldTensor, FIRST_GIVEN, Y } from "../fem/forms/symbols.js";
import { createLayout } from "../fem/layout.js";
import { linearSolver } from "../fem/linear-problem.js";
import { gaussRule } from "../fem/quadrature.js";
import { edgeNodes, nodesOn, type Space } from "../fem/space.js";
import { connectedPieces } from "../fem/topology.js";
import { subspaceWithout } from "../linalg/subspace.js";
import { oncePer } from "../memo.js";
import { boundaryLoops } from "../mesh/loops.js";

/**
 * ψ with u = ∂ψ/∂y and v = −∂ψ/∂x, from a velocity on the same space. Along the boundary it follows from the flux. It
 * is 0 at the lowest of the leftmost vertices, and each hole takes the constant that fits the velocity best. About an
 * axis it is Stokes' stream function, whose derivatives are y times the velocity.
 */
export function streamFunction(space: Space, velocity: Float64Array): Float64Array {
  const { loops, solve, curl } = setUp(space);
  const psi = new Float64Array(space.nodeCount);
  for (const loop of loops) integrateFlux(space, velocity, loop, psi);
  return solve(curl(velocity), psi);
}

const setUp = oncePer((space: Space) => {
  const loops = boundaryLoops(space.mesh);
  const piece = connectedPieces(space, new Int32Array(0));
  const leader = new Int32Array(space.nodeCount).map((_, i) => i);
  const outermost = new Map<number, number>();
  for (const loop of loops) {
    const nodes = nodesOn(space, loop);
    const first = leader[nodes[0]];
    for (const node of nodes) leader[node] = first;
    if (!outermost.has(piece[first])) outermost.set(piece[first], first);
  }
  const free = subspaceWithout(space.nodeCount, outermost.values(), leader);
  return {
    loops,
    solve: linearSolver(space, scalarMatrix(space, "dot(grad(u), grad(v))"), free),
    curl: curlLoad(space),
  };
});

/** dψ = u dy − v dx, from node to node. */
function integrateFlux(space: Space, velocity: Float64Array, loop: readonly number[], psi: Float64Array): void {
  const { degree, points } = space;
  const rule = gaussRule(degree + 1);
  const places = Array.from({ length: degree + 1 }, (_, i) => i);
  const samples = places
    .slice(1)
    .map((end) => Array.from(rule.points, (s) => [0, 1].map((order) => stencilWeights(places, end - 1 + s, order))));
  let sum = 0;
  for (const edge of loop) {
    const nodes = edgeNodes(space, edge);
    const at = (weights: readonly number[], field: Float64Array, axis: number): number =>
      weights.reduce((total, weight, i) => total + weight * field[2 * nodes[i] + axis], 0);
    samples.forEach((interval, i) => {
      psi[nodes[i]] = sum;
      interval.forEach(([phi, slope], q) => {
        const flux = at(phi, velocity, 0) * at(slope, points, 1) - at(phi, velocity, 1) * at(slope, points, 0);
        sum += rule.weights[q] * flux * (space.mesh.isAxisymmetric ? at(phi, points, 1) : 1);
      });
    });
  }
}

function curlLoad(space: Space): (velocity: Float64Array) => Float64Array {
  const layout = scalarLayout(space);
  const integrand = integrandOn(layout, "r * (w[0] * grad(v)[1] - w[1] * grad(v)[0])", {
    w: fieldTensor(FIRST_GIVEN, 0, 2),
    r: space.mesh.isAxisymmetric ? Y : 1,
  });
  const plan = vectorPlan([layout, createLayout([{ name: "w", test: "", space, components: 2 }])], {
    integrand,
    degree: 2 * space.element.degree + 2,
  });
  return (velocity) => {
    const load = new Float64Array(space.nodeCount);
    plan.setState(0, undefined, [velocity, velocity]).addIntegrals(load, 1);
    return load;
  };
}
