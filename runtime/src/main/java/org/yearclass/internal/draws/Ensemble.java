package org.yearclass.internal.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.graph.Op;
import org.yearclass.internal.graph.Pooling;
import org.yearclass.internal.graph.Quantiles;
import org.yearclass.internal.graph.Search;
import org.yearclass.internal.mcmc.Series;
import org.yearclass.internal.tape.Evaluator;
import org.yearclass.internal.tape.Parallel;
import org.yearclass.internal.tape.Tape;

/**
 * Evaluates nodes for every draw. A node that summarises the draws needs them all first, so those
 * nodes are settled in earlier passes, and then enter the later ones as inputs.
 */
final class Ensemble {
  /** Receives the outputs of one draw, on any thread. */
  interface Sink {
    void accept(int draw, double[] outputs);
  }

  /** The summaries that depend only on those of earlier passes, and a tape of their operands. */
  private record Pass(int[] nodes, Tape operands) {}

  private final Graph graph;
  private final int threads;
  private final int[] pooled;
  private final List<Pass> passes = new ArrayList<>();
  private final Map<Integer, Ensemble> bodies = new HashMap<>();
  private final Tape last;

  Ensemble(Graph graph, int[] inputs, int[] outputs, int threads) {
    this.graph = graph;
    this.threads = threads;
    boolean[] live = graph.live(outputs);
    int[] levels = new int[live.length];
    Map<Integer, List<Integer>> byLevel = new TreeMap<>();
    for (int node = 0; node < live.length; node++) {
      for (int k = 0; live[node] && k < graph.arity(node); k++) {
        levels[node] = Math.max(levels[node], levels[graph.operand(node, k)]);
      }
      if (live[node] && Pooling.isPooled(graph, node)) {
        byLevel.computeIfAbsent(levels[node]++, level -> new ArrayList<>()).add(node);
      }
    }
    pooled = byLevel.values().stream().flatMap(List::stream).mapToInt(node -> node).toArray();
    for (List<Integer> level : byLevel.values()) {
      int[] nodes = level.stream().mapToInt(node -> node).toArray();
      int[] operands =
          Arrays.stream(nodes)
              .flatMap(
                  node -> IntStream.range(0, graph.arity(node)).map(k -> graph.operand(node, k)))
              .toArray();
      passes.add(new Pass(nodes, new Tape(graph, operands, pooled, inputs)));
    }
    last = new Tape(graph, outputs, pooled, inputs);
  }

  void evaluate(int count, IntFunction<double[]> inputs, Sink sink) {
    double[] settled = new double[pooled.length];
    int next = 0;
    for (Pass pass : passes) {
      double[][] operands = new double[count][];
      run(pass.operands(), settled, count, inputs, (draw, values) -> operands[draw] = values);
      int from = 0;
      for (int node : pass.nodes()) {
        settled[next++] = settle(node, operands, from);
        from += graph.arity(node);
      }
    }
    run(last, settled, count, inputs, sink);
  }

  private void run(
      Tape tape, double[] settled, int count, IntFunction<double[]> inputs, Sink sink) {
    Parallel.each(
        count,
        threads,
        () -> {
          Evaluator evaluator = tape.evaluator().run(0, settled);
          return draw -> sink.accept(draw, evaluator.run(1, inputs.apply(draw)).outputs());
        });
  }

  private double settle(int node, double[][] operands, int from) {
    if (graph.op(node) != Op.SEARCH) {
      double[] values = Arrays.stream(operands).mapToDouble(row -> row[from]).toArray();
      if (graph.op(node) == Op.MEAN_OF_DRAWS) {
        return new Series(values).mean();
      }
      Arrays.sort(values);
      return Quantiles.ofSorted(values, operands[0][from + 1]);
    }
    Search search = graph.searchOf(node);
    int[] inputs =
        IntStream.concat(IntStream.of(search.unknown()), Arrays.stream(search.captured()))
            .toArray();
    Ensemble body =
        bodies.computeIfAbsent(
            node,
            key -> new Ensemble(search.body(), inputs, new int[] {search.outputs()[0]}, threads));
    DoubleUnaryOperator residual =
        unknown -> {
          // The compiler has checked that the residual is the same in every draw.
          double[] found = new double[operands.length];
          body.evaluate(
              operands.length,
              draw -> {
                double[] values =
                    Arrays.copyOfRange(
                        operands[draw], from + Search.ENDS - 1, from + graph.arity(node));
                values[0] = unknown;
                return values;
              },
              (draw, outputs) -> found[draw] = outputs[0]);
          return found[0];
        };
    return search.find(operands[0][from], operands[0][from + 1], residual, residual);
  }
}
