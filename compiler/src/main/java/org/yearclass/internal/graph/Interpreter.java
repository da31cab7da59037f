package org.yearclass.internal.graph;

import java.util.Arrays;

/**
 * Evaluates a graph node by node and keeps every value. It serves folding, tests and the tracing of
 * NaNs; fitting uses the much quicker tape.
 */
public final class Interpreter {
  private final Graph graph;
  private final boolean[] live;
  private final double[] values;

  /** Prepares to evaluate what the outputs need. */
  public Interpreter(Graph graph, int... outputs) {
    this.graph = graph;
    live = graph.live(outputs);
    values = new double[live.length];
  }

  /** Evaluates at the given values of the inputs; inputs not named keep the values they had. */
  public Interpreter run(int[] inputs, double[] at) {
    for (int i = 0; i < inputs.length; i++) {
      values[inputs[i]] = at[i];
    }
    for (int node = 0; node < live.length; node++) {
      if (live[node] && !graph.isKnown(node) && graph.op(node) != Op.INPUT) {
        double[] operands = new double[graph.arity(node)];
        for (int k = 0; k < operands.length; k++) {
          operands[k] = value(graph.operand(node, k));
        }
        values[node] = compute(graph, node, operands);
      }
    }
    return this;
  }

  public double value(int node) {
    return graph.isKnown(node) ? graph.value(node) : values[node];
  }

  /** The value of one node, given those of its operands. */
  public static double compute(Graph graph, int node, double[] x) {
    Op op = graph.op(node);
    double total = 0;
    switch (op) {
      case SELECT -> total = Op.select(x[0], x[1], x[2]);

      case SEARCH -> total = search(graph.searchOf(node), x);
      case SUM -> {
        for (double term : x) {
          total += term;
        }
      }
      case DOT -> {
        for (int k = 0; k < x.length; k += 2) {
          total += x[k] * x[k + 1];
        }
      }
      default -> total = op.apply(x);
    }
    return total;
  }

  static double search(Search search, double[] operands) {
    int[] outputs = search.outputs();
    int[] unknown = {search.unknown()};
    Interpreter body = new Interpreter(search.body(), outputs);
    body.run(search.captured(), Arrays.copyOfRange(operands, Search.ENDS, operands.length));
    return search.find(
        operands[0],
        operands[1],
        x -> body.run(unknown, new double[] {x}).value(outputs[0]),
        x -> body.run(unknown, new double[] {x}).value(outputs[1]));
  }
}
