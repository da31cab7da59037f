package org.yearclass.internal.graph;

import java.util.Arrays;

/** Differentiation as passes that add nodes to a graph. Each can be applied to its own results. */
public final class Derivatives {
  private Derivatives() {}

  /**
   * Reverse mode: the derivatives of one output in each of the inputs.
   *
   * <p>A node that reaches the output only through arms of a {@code SELECT} is guarded: where its
   * arm is not taken its adjoint is zero, and must stay zero even if the node is not a number.
   */
  public static int[] gradient(Graph graph, int output, int[] inputs) {
    boolean[] depends = graph.dependents(inputs);
    int[][] terms = new int[depends.length][];
    int[] counts = new int[depends.length];
    boolean[] unguarded = new boolean[depends.length];
    int[] adjoints = new int[depends.length];
    terms[output] = new int[] {Graph.ONE};
    counts[output] = 1;
    unguarded[output] = true;
    for (int node = output; node >= 0; node--) {
      if (counts[node] == 0 || !depends[node]) {
        continue;
      }
      graph.setOrigin(graph.origin(node));
      int adjoint = graph.sum(Arrays.copyOf(terms[node], counts[node]));
      adjoints[node] = adjoint;
      Op op = graph.op(node);
      for (int k = 0; k < graph.arity(node); k++) {
        int operand = graph.operand(node, k);
        if (!depends[operand]) {
          continue;
        }
        boolean masks = op == Op.SELECT || op == Op.MASK_EITHER || op == Op.MASK && k == 1;
        int term =
            unguarded[node] || masks
                ? op.rule.chain(graph, node, k, adjoint)
                : graph.mask(adjoint, op.rule.chain(graph, node, k, Graph.ONE));
        if (term != Graph.ZERO) {
          unguarded[operand] |= unguarded[node] && !masks;
          if (counts[operand] == 0) {
            terms[operand] = new int[2];
          } else if (counts[operand] == terms[operand].length) {
            terms[operand] = Arrays.copyOf(terms[operand], 2 * counts[operand]);
          }
          terms[operand][counts[operand]++] = term;
        }
      }
    }
    return pick(adjoints, inputs);
  }

  /** Forward mode: the rate of change of each output as the inputs move at the rates given. */
  public static int[] tangents(Graph graph, int[] outputs, int[] inputs, int[] rates) {
    boolean[] live = graph.live(outputs);
    int[] tangents = new int[live.length];
    for (int i = 0; i < inputs.length; i++) {
      tangents[inputs[i]] = rates[i];
    }
    for (int node = 0; node < live.length; node++) {
      if (!live[node] || graph.isKnown(node) || graph.op(node) == Op.INPUT) {
        continue;
      }
      graph.setOrigin(graph.origin(node));
      int[] terms = new int[graph.arity(node)];
      for (int k = 0; k < terms.length; k++) {
        int tangent = tangents[graph.operand(node, k)];
        if (tangent != Graph.ZERO) {
          terms[k] = graph.op(node).rule.chain(graph, node, k, tangent);
        }
      }
      tangents[node] = graph.sum(terms);
    }
    return pick(tangents, outputs);
  }

  private static int[] pick(int[] values, int[] at) {
    return Arrays.stream(at).map(node -> values[node]).toArray();
  }
}
