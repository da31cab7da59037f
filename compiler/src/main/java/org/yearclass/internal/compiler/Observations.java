package org.yearclass.internal.compiler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.graph.Op;
import org.yearclass.internal.model.Dimension;
import org.yearclass.internal.model.Observation;
import org.yearclass.internal.model.Observation.Part;
import org.yearclass.internal.model.Shape;
import org.yearclass.internal.model.Simulation;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Message;

/** Describes the data on the left of {@code ~} lines and, for a simulation, draws them anew. */
final class Observations {
  private final Lowering lowering;
  private final Map<String, Simulation.Drawn> data = new LinkedHashMap<>();
  private final List<Simulation.Drawn> parameters = new ArrayList<>();
  private final List<Diagnostic> obstacles = new ArrayList<>();

  /** A left side that is some cells of a named array, or their logs. */
  private record Target(Symbol symbol, int[] places, boolean logged) {
    String name(int cell) {
      return logged ? "log(" + symbol.cellName(places[cell]) + ")" : symbol.cellName(places[cell]);
    }
  }

  Observations(Lowering lowering) {
    this.lowering = lowering;
  }

  Simulation simulation() {
    return new Simulation(
        List.copyOf(data.values()), List.copyOf(parameters), List.copyOf(obstacles));
  }

  private @Nullable Target target(Expr left, Shape shape, Scope scope, boolean logged) {
    if (!logged && left instanceof Expr.Call call && call.function().text().equals("log")) {
      return target(call.children().get(0), shape, scope, true);
    }
    Expr named = left instanceof Expr.Index index ? index.array() : left;
    Symbol symbol = named instanceof Expr.Name name ? scope.find(name.text()) : null;
    if (symbol == null) {
      return null;
    }
    List<Expr> subscripts = left instanceof Expr.Index index ? index.subscripts() : List.of();
    return new Target(
        symbol,
        lowering.indexing.places(symbol, subscripts, left.span(), scope).spread(shape).cells(),
        logged);
  }

  /** The cells of the left side that are data, with what the distribution says of each. */
  List<Observation> of(Densities.Lowered lowered, Scope scope, boolean prior) {
    Value left = lowered.left();
    Shape shape = left.shape();
    Expr written = lowered.source().left();
    Target target = target(written, shape, scope, false);
    Map<String, Value> parts = new HashMap<>(lowered.parts());
    parts.putIfAbsent(Part.OBSERVED.word(), left);
    if (lowering.settings.purpose() == Settings.Purpose.SIMULATION) {
      simulate(lowered, target, scope, prior, parts);
    }
    // A fixed parameter is as constant as a datum, but its prior is no observation.
    Symbol.Role role = target == null ? null : target.symbol().role;
    if (prior ? role != Symbol.Role.DATA : role == Symbol.Role.PARAMETER) {
      return List.of();
    }
    int[][] nodes = new int[Part.values().length][];
    for (Part part : Part.values()) {
      Value value = parts.getOrDefault(part.word(), Value.scalar(Observation.ABSENT));
      nodes[part.ordinal()] =
          Cells.conform(value, shape, lowered.source().distribution().span()).cells();
    }
    String loops = lowering.trail.locate(Message.PLAIN.at(written.span(), "")).label();
    String text = "(" + written.span().quote() + (loops.isEmpty() ? "" : " " + loops) + ")";
    List<Observation> observations = new ArrayList<>();
    for (int cell = 0; cell < shape.size(); cell++) {
      int at = cell;
      if (left.cells()[cell] >= 0
          && lowering.graph.isKnown(left.cells()[cell])
          && nodes[0][cell] >= 0) {
        int[] own =
            Arrays.stream(nodes).mapToInt(part -> Math.max(part[at], Observation.ABSENT)).toArray();
        observations.add(
            target == null
                ? placed(lowered, shape.cellName(text, cell), text, shape, cell, own)
                : placed(
                    lowered,
                    target.name(cell),
                    target.symbol().name.text(),
                    target.symbol().shape(),
                    target.places()[cell],
                    own));
      }
    }
    return observations;
  }

  /** Finds a cell's time, its bin and its series, from the dimensions of its array. */
  private static Observation placed(
      Densities.Lowered lowered, String name, String array, Shape shape, int cell, int[] nodes) {
    List<Dimension> along = lowered.left().shape().without(lowered.terms().shape()).axes();
    boolean shares = lowered.parts().containsKey(Part.OBSERVED.word()) && along.size() == 1;
    boolean timed = shape.axes().stream().anyMatch(axis -> axis.root().holdsTime());
    double time = 0;
    double bin = Double.NaN;
    List<String> others = new ArrayList<>();
    for (Dimension axis : shape.axes()) {
      int position = cell / shape.stride(axis) % axis.size();
      if (shares && axis.root() == along.get(0).root()) {
        bin = axis.isLabelled() ? position : axis.value(position);
      } else if (axis.root().holdsTime()) {
        time = axis.value(position);
      } else if (timed) {
        others.add(axis.label(position));
      } else {
        time = time * axis.size() + position;
      }
    }
    String series = others.isEmpty() ? array : array + "[" + String.join(",", others) + "]";
    return new Observation(
        name, lowered.source().distribution().function().text(), series, time, bin, nodes);
  }

  private void simulate(
      Densities.Lowered lowered,
      @Nullable Target target,
      Scope scope,
      boolean prior,
      Map<String, Value> parts) {
    Expr.Density line = lowered.source();
    Value left = lowered.left();
    Symbol.Role role = target == null ? Symbol.Role.DEFINED : target.symbol().role;
    boolean isData = role == Symbol.Role.DATA && !prior;
    if (target == null || !isData && role != Symbol.Role.PARAMETER) {
      boolean constant =
          Arrays.stream(left.cells()).allMatch(cell -> cell < 0 || lowering.graph.isKnown(cell));
      if (!prior && (constant || readsData(line.left(), scope))) {
        obstacles.add(Message.NOT_SIMULABLE.at(line.left().span(), line.left().span().quote()));
      }
      return;
    } else if (!lowering.densities.canDraw(line.distribution())) {
      if (isData) {
        obstacles.add(
            Message.NO_DRAW.at(line.distribution().span(), line.distribution().function().text()));
      }
      return;
    }
    Value drawn = lowering.densities.draw(line.distribution(), left, scope.leftOf(left.shape()));
    Value mean =
        parts
            .getOrDefault(Part.EXPECTED.word(), Value.scalar(Observation.ABSENT))
            .spread(left.shape());
    drawn = drawn.spread(left.shape());
    for (int cell = 0; cell < left.cells().length; cell++) {
      if (left.cells()[cell] >= 0) {
        Symbol symbol = target.symbol();
        int place = target.places()[cell];
        IntUnaryOperator plain =
            node ->
                node < 0
                    ? Observation.ABSENT
                    : target.logged() ? lowering.graph.unary(Op.EXP, node) : node;
        Simulation.Drawn one =
            new Simulation.Drawn(
                symbol.name.text(),
                symbol.cellName(place),
                plain.applyAsInt(lowering.faults.raise(drawn.cells()[cell])),
                plain.applyAsInt(mean.cells()[cell]),
                symbol.fields.apply(place));
        if (!isData) {
          parameters.add(one);
        } else if (data.put(one.cell(), one) != null) {
          obstacles.add(Message.OBSERVED_TWICE.at(line.left().span(), one.cell()));
        }
      }
    }
    if (isData) {
      Map<String, Value> again = lowering.densities.negativeLog(line, drawn, scope).parts();
      parts.put(Part.REPLICATE.word(), again.getOrDefault(Part.OBSERVED.word(), drawn));
      parts.put(
          Part.REPLICATE_RESIDUAL.word(),
          again.getOrDefault(Part.RESIDUAL.word(), Value.scalar(Observation.ABSENT)));
    }
  }

  private static boolean readsData(Expr expr, Scope scope) {
    Symbol symbol = expr instanceof Expr.Name name ? scope.find(name.text()) : null;
    return symbol != null && symbol.role == Symbol.Role.DATA
        || (expr instanceof Expr.Index index
                ? Stream.<Expr>of(index.array())
                : expr.children().stream())
            .anyMatch(child -> readsData(child, scope));
  }
}
