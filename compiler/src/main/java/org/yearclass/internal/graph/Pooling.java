package org.yearclass.internal.graph;

import java.util.stream.IntStream;

/** Tells which nodes take one value for all draws, because they summarise the draws. */
public final class Pooling {
  private Pooling() {}

  /** Whether a node is a summary over draws, or a search whose equation holds one. */
  public static boolean isPooled(Graph graph, int node) {
    Op op = graph.op(node);
    if (op == Op.SEARCH && !graph.isKnown(node)) {
      Graph body = graph.searchOf(node).body();
      return IntStream.range(0, body.size()).anyMatch(inner -> isPooled(body, inner));
    }
    return (op == Op.QUANTILE_OF_DRAWS || op == Op.MEAN_OF_DRAWS) && !graph.isKnown(node);
  }

  /** Whether a node can differ between draws, other than through the input {@code shared}. */
  public static boolean varies(Graph graph, int node, int shared) {
    int[] pooled = IntStream.rangeClosed(0, node).filter(each -> isPooled(graph, each)).toArray();
    boolean[] live = graph.liveAbove(pooled, node);
    return IntStream.rangeClosed(0, node)
        .anyMatch(each -> live[each] && each != shared && graph.op(each) == Op.INPUT);
  }
}
