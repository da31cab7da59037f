package org.yearclass.internal.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.text.Span;

/** A named array of graph nodes: a parameter, or something reported. */
public record Quantity(String name, String description, Span span, Shape shape, int[] nodes) {
  /** Stands for a cell of a {@code state} that the model never defined. */
  public static final int OPEN = Integer.MIN_VALUE;

  public String cellName(int cell) {
    return shape.cellName(name, cell);
  }

  /** The nodes of the cells that have a value, array after array. */
  public static int[] definedNodes(List<Quantity> quantities) {
    return quantities.stream()
        .flatMapToInt(each -> Arrays.stream(each.nodes))
        .filter(node -> node != OPEN)
        .toArray();
  }

  /** The nodes of the cells that have a value, by name. */
  public static Map<String, Integer> cells(List<Quantity> quantities) {
    Map<String, Integer> cells = new LinkedHashMap<>();
    quantities.forEach(
        each ->
            Arrays.stream(each.definedCells())
                .forEach(cell -> cells.put(each.cellName(cell), each.nodes[cell])));
    return cells;
  }

  /** Whether it is a condition, so that its mean over draws is a probability. */
  public boolean isEvent(Graph graph) {
    int[] defined = definedNodes(List.of(this));
    return Arrays.stream(defined).allMatch(graph::isTruth)
        && !Arrays.stream(defined).allMatch(graph::isKnown);
  }

  /** The cells that have a value. */
  public int[] definedCells() {
    return IntStream.range(0, nodes.length).filter(cell -> nodes[cell] != OPEN).toArray();
  }
}
