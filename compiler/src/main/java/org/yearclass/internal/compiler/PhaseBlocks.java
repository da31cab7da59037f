package org.yearclass.internal.compiler;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.yearclass.internal.model.Estimated;
import org.yearclass.internal.model.Parameters;
import org.yearclass.internal.model.Phase;
import org.yearclass.internal.syntax.Attribute;
import org.yearclass.internal.syntax.Block;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Span;

/** Works out the phases of a fit, from the parameters and any {@code phases} block. */
final class PhaseBlocks {
  private static final double TOLERANCE = 1e-2;
  private static final int EVALUATIONS = 1000;

  private final Lowering lowering;
  private final TreeMap<Integer, Phase> phases = new TreeMap<>();
  private final Map<Integer, Span> lines = new HashMap<>();

  PhaseBlocks(Lowering lowering) {
    this.lowering = lowering;
  }

  void declare(Block.Phase line) {
    Span span = line.number().span();
    int number = ParameterBlocks.phaseNumber(line.number().value(), span);
    Span earlier = lines.putIfAbsent(number, span);
    if (earlier != null) {
      throw Message.DECLARED_TWICE.error(span, "phase " + number, earlier.place());
    }
    phases.put(
        number,
        new Phase(
            number,
            setting(line, Attribute.Kind.TOLERANCE, TOLERANCE),
            (int) setting(line, Attribute.Kind.EVALUATIONS, EVALUATIONS)));
  }

  private double setting(Block.Phase line, Attribute.Kind kind, double otherwise) {
    Expr expr = line.attributes().find(kind).map(Attribute::value).orElse(null);
    if (expr == null) {
      return otherwise;
    }
    double value = lowering.expressions.constant(expr, lowering.globals, "a phase");
    if (value < 0) {
      throw Message.NEGATIVE.error(expr.span(), "this setting", value);
    }
    return value;
  }

  List<Phase> build(Parameters parameters) {
    TreeMap<Integer, Phase> all = new TreeMap<>(phases);
    for (Estimated cell : parameters.estimated()) {
      all.putIfAbsent(cell.phase(), new Phase(cell.phase(), TOLERANCE, EVALUATIONS));
    }
    return all.isEmpty()
        ? List.of(new Phase(1, TOLERANCE, EVALUATIONS))
        : List.copyOf(all.values());
  }
}
