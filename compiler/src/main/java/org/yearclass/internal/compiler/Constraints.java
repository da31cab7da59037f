package org.yearclass.internal.compiler;

import org.yearclass.internal.model.Bounds;
import org.yearclass.internal.model.Shape;
import org.yearclass.internal.syntax.Attribute;
import org.yearclass.internal.syntax.Attributes;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.text.Message;

/** Evaluates the bounds among a declaration's attributes, for data and parameters alike. */
final class Constraints {
  private Constraints() {}

  /** The bounds of each cell, with the ends that the attributes state put in place of the old. */
  static Bounds[] apply(
      Lowering lowering, Attributes attributes, Shape shape, Bounds[] old, Scope scope) {
    Bounds[] bounds = old.clone();
    for (Attribute attribute : attributes.all()) {
      Attribute.Kind kind = attribute.kind();
      if (!kind.setsLower() && !kind.setsUpper()) {
        continue;
      }
      Expr from = attribute.value();
      Expr to = from;
      if (from instanceof Expr.Range range) {
        from = range.from();
        to = range.to();
      } else if (kind == Attribute.Kind.IN) {
        throw Message.NOT_AN_INTERVAL.error(from.span());
      }
      double[] lower = lowering.expressions.constants(shape, from, scope, "a bound");
      double[] upper = lowering.expressions.constants(shape, to, scope, "a bound");
      for (int cell = 0; cell < bounds.length; cell++) {
        Bounds was = bounds[cell];
        bounds[cell] =
            new Bounds(
                kind.setsLower() ? lower[cell] : was.lower(),
                kind.setsLower() ? kind == Attribute.Kind.ABOVE : was.lowerOpen(),
                kind.setsUpper() ? upper[cell] : was.upper(),
                kind.setsUpper() ? kind == Attribute.Kind.BELOW : was.upperOpen());
      }
    }
    return bounds;
  }
}
