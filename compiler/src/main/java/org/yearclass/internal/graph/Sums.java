package org.yearclass.internal.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Builds sums as single nodes. */
final class Sums {
  private Sums() {}

  static int fused(Graph graph, int[] terms) {
    int constant = Graph.ZERO;
    int[] kept = new int[terms.length + 1];
    int count = 0;
    int products = 0;
    for (int term : terms) {
      if (graph.isKnown(term)) {
        constant = constant == Graph.ZERO ? term : graph.add(constant, term);
      } else {
        kept[count++] = term;
        products += graph.op(term) == Op.MUL ? 1 : 0;
      }
    }
    if (constant != Graph.ZERO || count == 0) {
      kept[count++] = constant;
    }
    if (count == 1) {
      return kept[0];
    } else if (products == 0) {
      return count == 2
          ? graph.add(kept[0], kept[1])
          : graph.share(Op.SUM, 0, Arrays.copyOf(kept, count));
    }
    int[] pairs = new int[2 * count];
    for (int i = 0; i < count; i++) {
      boolean product = isProduct(graph, kept[i]);
      pairs[2 * i] = product ? graph.operand(kept[i], 0) : Graph.ONE;
      pairs[2 * i + 1] = product ? graph.operand(kept[i], 1) : kept[i];
    }
    return graph.share(Op.DOT, 0, pairs);
  }

  /** Rewrites {@code a*g + b*g} as {@code (a + b)*g}, whose bracket other sums can then share. */
  static int[] factored(Graph graph, int[] terms) {
    Map<Integer, Integer> uses = new HashMap<>();
    boolean repeated = false;
    for (int term : terms) {
      for (int k = 0; k < 2 && isProduct(graph, term); k++) {
        int factor = graph.operand(term, k);
        repeated |= !graph.isKnown(factor) && uses.merge(factor, 1, Integer::sum) > 2;
      }
    }
    if (!repeated) {
      return terms;
    }
    IntStream.Builder result = IntStream.builder();
    Map<Integer, IntStream.Builder> brackets = new LinkedHashMap<>();
    for (int term : terms) {
      if (isProduct(graph, term)) {
        int x = graph.operand(term, 0);
        int y = graph.operand(term, 1);
        boolean first = uses.getOrDefault(x, 0) > uses.getOrDefault(y, 0);
        brackets.computeIfAbsent(first ? x : y, factor -> IntStream.builder()).add(first ? y : x);
      } else {
        result.add(term);
      }
    }
    brackets.forEach(
        (factor, bracket) -> result.add(graph.mul(factor, graph.sum(bracket.build().toArray()))));
    return result.build().toArray();
  }

  private static boolean isProduct(Graph graph, int node) {
    return graph.op(node) == Op.MUL && !graph.isKnown(node);
  }
}
